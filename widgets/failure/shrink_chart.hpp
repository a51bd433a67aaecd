#pragma once

#include "core/failure.hpp"

#include <QWidget>

namespace whittle::widgets {

/// Plots the case's length against shrink attempts.
/// Attempts are on a log scale, because most of the gain comes in the first few.
class ShrinkChart : public QWidget {
public:
    ShrinkChart();
    /// The chart is hidden while `shrinking` has no history.
    void setShrinking(const engine::Shrinking& shrinking);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    using Point = engine::Shrinking::Point;
    engine::Shrinking shrinking_;
};

} // namespace whittle::widgets
