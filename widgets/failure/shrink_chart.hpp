#pragma once

#include "core/failure.hpp"

#include <QWidget>

namespace whittle::widgets {

/// Length against attempts. Most of the gain comes in the first few, so attempts are on a log scale.
class ShrinkChart : public QWidget {
public:
    ShrinkChart();
    /// It hides while there is no history.
    void setShrinking(const engine::Shrinking& shrinking);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    using Point = engine::Shrinking::Point;
    engine::Shrinking shrinking_;
};

} // namespace whittle::widgets
