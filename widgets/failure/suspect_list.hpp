#pragma once

#include "core/coverage/lines.hpp"

#include <QTreeWidget>

namespace whittle::widgets {

/// Lists the suspect lines of a failure, each with its evidence and its step. It is hidden while there are none.
class SuspectList : public QTreeWidget {
    Q_OBJECT

public:
    SuspectList();

    void setSuspects(const std::vector<engine::Suspect>& suspects);

signals:
    void suspectChosen(const whittle::engine::Suspect& suspect);

private:
    std::vector<engine::Suspect> suspects_;
};

} // namespace whittle::widgets
