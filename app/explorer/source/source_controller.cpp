#include "app/explorer/source/source_controller.hpp"

#include "app/explorer/source/editor_command.hpp"
#include "core/error.hpp"
#include "widgets/common/text.hpp"

#include <QDesktopServices>
#include <QFileInfo>
#include <QMimeDatabase>
#include <QProcess>
#include <QSettings>
#include <QUrl>

namespace whittle::explorer {

using namespace widgets;

namespace {

constexpr const char* movesKey = "movedFolders";

std::vector<MovedFolder> readMoves(QSettings& store)
{
    std::vector<MovedFolder> moves;
    const int count = store.beginReadArray(movesKey);
    for (int i = 0; i < count; ++i) {
        store.setArrayIndex(i);
        if (!store.contains("from"))
            break;
        moves.push_back({.from = pathOf(store.value("from").toString()), .to = pathOf(store.value("to").toString())});
    }
    store.endArray();
    return moves;
}

void writeMoves(QSettings& store, const std::vector<MovedFolder>& moves)
{
    store.beginWriteArray(movesKey);
    for (int i = 0; i < countOf(moves); ++i) {
        store.setArrayIndex(i);
        store.setValue("from", pathText(moves[i].from));
        store.setValue("to", pathText(moves[i].to));
    }
    store.endArray();
}

bool isNewerThan(const SourceFile& file, const std::filesystem::path& other)
{
    const QFileInfo info(pathText(other));
    return info.exists() && file.modified > info.lastModified();
}

/// A report can name any file, and the desktop would run some kinds rather than edit them.
bool isSafeForDesktop(const QString& path)
{
    const QMimeType type = QMimeDatabase().mimeTypeForFile(path, QMimeDatabase::MatchExtension);
    return type.inherits("text/x-csrc") || QStringList{"yaml", "yml"}.contains(QFileInfo(path).suffix());
}

} // namespace

SourceController::SourceController(Workspace& workspace, SourcePane& pane, QSettings& store,
                                   const QString& exampleFolder, Scope scope)
    : workspace_(workspace), pane_(pane), store_(store), scope_(scope),
      exampleFolder_(pathOf(QFileInfo(exampleFolder).canonicalFilePath())), moves_(readMoves(store))
{
    recheck_.setSingleShot(true);
    recheck_.setInterval(1000);
    connect(&recheck_, &QTimer::timeout, this, &SourceController::readWantedFile);
    connect(&workspace, &Workspace::changed, this, &SourceController::followSelection);
    connect(&workspace, &Workspace::rebuilt, this, &SourceController::readSelectedBuild);
    connect(&pane, &SourcePane::fileWanted, this, &SourceController::readWantedFile);
    connect(&pane, &SourcePane::located, this, &SourceController::rememberLocation);
    connect(&pane, &SourcePane::editRequested, this, &SourceController::openInEditor);
}

void SourceController::followSelection()
{
    const auto [file, test] = workspace_.focus();
    if (!test || (scope_ == Scope::InstrumentedTests && test->info.instrumented.empty()))
        return;
    Selection selection{.plugin = file->subject.plugin, .trusted = file->trusted};
    if (file->kind == OpenFile::Kind::Report)
        selection.report = file->path;
    for (const engine::CommandInfo& command : test->info.commands)
        if (!command.place.file.empty())
            selection.commandFiles.insert(command.place.file);
    if (selection == selection_)
        return;
    selection_ = std::move(selection);
    readSelectedBuild();
}

/// The source of installed examples is among the documents, and not where it was compiled.
std::vector<MovedFolder> SourceController::selectedMoves() const
{
    std::vector<MovedFolder> moves = moves_;
    if (pathOf(QFileInfo(pathText(selection_.plugin)).canonicalPath()) != exampleFolder_)
        return moves;
    constexpr std::string_view folder = "/resources/examples";
    for (const std::filesystem::path& file : selection_.commandFiles)
        if (const std::size_t at = file.native().rfind(folder); at != std::string::npos)
            moves.push_back({.from = file.native().substr(0, at + folder.size()),
                             .to = exampleFolder_ / "../../../share/doc/whittle/examples"});
    return moves;
}

void SourceController::readSelectedBuild()
{
    finder_.reset();
    pane_.setFileList({});
    readWantedFile();
    const auto read = [this, selection = selection_, moves = selectedMoves()](const Job::Context& context) {
        // Listing a plugin's libraries hands it to the loader, which only a trusted plugin may be.
        auto finder = std::make_shared<SourceFinder>(
            SourceFinder{.build = readBuild(selection.plugin, selection.trusted ? Libraries::Include : Libraries::Skip),
                         .moves = moves});
        for (const std::filesystem::path& file : selection.commandFiles)
            if (file.is_absolute())
                finder->build.files.try_emplace(file, selection.plugin);
        QStringList paths;
        for (const std::filesystem::path& path : finder->listFiles())
            paths << pathText(path);
        context.deliver([=, this] {
            finder_ = finder;
            pane_.setFileList(paths);
            readWantedFile();
        });
    };
    builds_.start(read, [this](const QString&) {
        finder_ = std::make_shared<SourceFinder>(
            SourceFinder{.build = {.plugin = selection_.plugin}, .moves = selectedMoves()});
        readWantedFile();
    });
}

void SourceController::readWantedFile()
{
    const std::string name = pane_.place().file;
    files_.cancel();
    // Only the debug information can say what a relative name means.
    if (name.empty() || (!finder_ && !name.starts_with('/')))
        return;
    const auto finder = finder_ ? finder_
                                : std::make_shared<const SourceFinder>(
                                      SourceFinder{.build = {.plugin = selection_.plugin}, .moves = selectedMoves()});
    const auto read = [=, this, shown = pane_.file(), report = selection_.report](const Job::Context& context) {
        SourceFile file;
        if (const std::optional<SourceFinder::Found> found = finder->find(name)) {
            const QString path = pathText(found->path);
            const bool unchanged = path == shown.path && QFileInfo(path).lastModified() == shown.modified &&
                                   shown.state != SourceFile::State::Unreadable;
            file = unchanged ? shown : readSourceFile(path);
            file.changedSinceBuild = isNewerThan(file, found->binary) || isNewerThan(file, report);
        }
        file.name = name;
        context.deliver([this, file] {
            pane_.setFile(file);
            recheck_.start();
        });
    };
    files_.start(
        read, [this, name](const QString&) { pane_.setFile({.name = name, .state = SourceFile::State::Unreadable}); });
}

void SourceController::rememberLocation(const QString& path)
{
    const MovedFolder move = (finder_ ? *finder_ : SourceFinder()).moveFor(pane_.place().file, pathOf(path));
    moves_ = readMoves(store_); // Another window may have added some.
    std::erase_if(moves_, [&](const MovedFolder& other) { return other.from == move.from && other.to == move.to; });
    moves_.push_back(move);
    writeMoves(store_, moves_);
    readSelectedBuild();
}

void SourceController::openInEditor(const engine::Place& place)
{
    const QString path = QFileInfo(pathText(place.file)).absoluteFilePath();
    const auto refuse = [this](const QString& why) {
        workspace_.announce({Tone::Bad, tr("The editor cannot start."), why});
    };
    try {
        const QStringList words = editorCommand(workspace_.preferences().editor, path, place.line);
        if (words.isEmpty()) {
            if (!isSafeForDesktop(path) || !QDesktopServices::openUrl(QUrl::fromLocalFile(path)))
                refuse(tr("Name yours in Preferences."));
        } else if (!QProcess::startDetached(words.first(), words.mid(1))) {
            refuse(tr("%1 could not be run. Install it, or change the command in Preferences.").arg(words.first()));
        }
    } catch (const engine::Error& error) {
        refuse(lineOf(error.what()));
    }
}

} // namespace whittle::explorer
