#pragma once

#include "app/explorer/source/source_finder.hpp"
#include "app/explorer/workspace.hpp"
#include "widgets/source/source_pane.hpp"

#include <QTimer>

class QSettings;

namespace whittle::explorer {

/// Finds and reads the files that the source pane wants, in the background, and starts the user's editor.
class SourceController : public QObject {
    Q_OBJECT
public:
    /// The tests for which the pane can be shown. The builds of others are not read.
    enum class Scope : std::uint8_t { AllTests, InstrumentedTests };

    /// `store` keeps the folders that the user has located, and must outlive the controller.
    SourceController(Workspace& workspace, widgets::SourcePane& pane, QSettings& store, const QString& exampleFolder,
                     Scope scope = Scope::AllTests);
    void openInEditor(const engine::Place& place);

private:
    /// What decides where the selected test's source is.
    struct Selection {
        std::filesystem::path plugin{};
        bool trusted = false;
        /// The file that holds the results, if they were not made in this window.
        std::filesystem::path report{};
        /// The files of the test's commands, which are known even without debug information.
        std::set<std::filesystem::path> commandFiles{};

        friend bool operator==(const Selection&, const Selection&) = default;
    };

    void followSelection();
    void readSelectedBuild();
    void readWantedFile();
    void rememberLocation(const QString& path);
    std::vector<MovedFolder> selectedMoves() const;

    Workspace& workspace_;
    widgets::SourcePane& pane_;
    QSettings& store_;
    Scope scope_;
    std::filesystem::path exampleFolder_;
    std::vector<MovedFolder> moves_;
    Selection selection_;
    /// This is null while the debug information is being read.
    std::shared_ptr<const SourceFinder> finder_ = std::make_shared<SourceFinder>();
    /// Notices when the shown file is saved, replaced or removed.
    QTimer recheck_;
    Job builds_;
    Job files_;
};

} // namespace whittle::explorer
