#include "widgets/source/source_pane.hpp"

#include "widgets/common/file_dialogs.hpp"
#include "widgets/common/text.hpp"
#include "widgets/source/source_view.hpp"

#include <QAction>
#include <QComboBox>
#include <QKeyEvent>
#include <QToolButton>

namespace whittle::widgets {

SourcePane::SourcePane()
    : view_(new SourceView), search_(new SourceSearch(*view_)), chooser_(new QComboBox),
      reveal_(makeAction(this, tr("Show &Source"), {}, {tr("Ctrl+U")})),
      choose_(makeAction(this, tr("&Choose a Source File"), {}, {tr("Ctrl+Shift+O")})),
      find_(makeAction(this, tr("&Find in Source"), icon("search"), {tr("Ctrl+Shift+F")})),
      goTo_(makeAction(this, tr("&Go to Line"), {}, {tr("Ctrl+G")})),
      edit_(makeAction(this, tr("Open in &Editor"), icon("edit"), {Qt::Key_F4}))
{
    chooser_->setAccessibleName(tr("Source file"));
    chooser_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    chooser_->setMinimumContentsLength(8);
    chooser_->setMaximumWidth(fontMetrics().averageCharWidth() * 40);
    auto* tools = new QHBoxLayout(tools_);
    tools->setContentsMargins({});
    tools->setSpacing(2);
    tools->addWidget(chooser_, 1);
    tools->addWidget(makeButton(find_));
    tools->addWidget(makeButton(edit_));
    tools->addStretch();
    setSurface(blank_, "page");
    fillColumn(this, {note_, view_, blank_, search_}, view_);
    static_cast<QBoxLayout*>(layout())->setStretchFactor(blank_, 1);

    for (QWidget* part : {view_->focusProxy(), static_cast<QWidget*>(this)})
        part->installEventFilter(this);
    connect(chooser_, &QComboBox::activated, this, [this] {
        if (const QString path = chooser_->currentData().toString(); path != file_.path)
            showPlace({.file = pathOf(path)});
    });
    connect(view_, &SourceView::cursorMoved, this, &SourcePane::cursorMoved);
    connect(reveal_, &QAction::triggered, this, [this] {
        emit revealRequested();
        view_->setFocus();
    });
    connect(choose_, &QAction::triggered, this, [this] {
        emit revealRequested();
        chooser_->setFocus();
        chooser_->showPopup();
    });
    connect(find_, &QAction::triggered, this, [this] { openSearch(SourceSearch::Target::Text); });
    connect(goTo_, &QAction::triggered, this, [this] { openSearch(SourceSearch::Target::Line); });
    connect(edit_, &QAction::triggered, this,
            [this] { emit editRequested({.file = pathOf(file_.path), .line = cursorLine()}); });
    showContent();
}

void SourcePane::showPlace(const engine::Place& place)
{
    place_ = place;
    if (place.file.empty())
        setFile({});
    else if (place.file == file_.name)
        view_->markLine(place.line);
    else
        emit fileWanted();
}

void SourcePane::setFile(const SourceFile& file)
{
    if (file.name != place_.file || file == file_)
        return;
    const SourceFile old = std::exchange(file_, file);
    const bool newText = old.path != file.path || old.text != file.text;
    if (newText)
        view_->setFile(file);
    showContent();
    if (!newText && old.name == file.name)
        return;
    view_->setMarks(shownMarks());
    view_->markLine(place_.line);
    emit cursorMoved();
}

void SourcePane::setMarks(LineMarks marks)
{
    marks_ = std::move(marks);
    view_->setMarks(shownMarks());
}

const FileMarks& SourcePane::shownMarks() const
{
    static const FileMarks none;
    // A check names its file as the compiler was given it, which may be a relative path.
    for (const std::filesystem::path& name : {std::filesystem::path(file_.name), pathOf(file_.path)})
        if (const auto found = marks_.find(name.lexically_normal()); found != marks_.end())
            return found->second;
    return none;
}

std::uint32_t SourcePane::cursorLine() const
{
    return file_.state == SourceFile::State::Read ? static_cast<std::uint32_t>(view_->cursorLine()) : place_.line;
}

void SourcePane::setFileList(const QStringList& paths)
{
    if (std::exchange(paths_, paths) != paths)
        showFileList();
}

void SourcePane::setActive(bool active)
{
    active_ = active;
    updateActions();
}

void SourcePane::showContent()
{
    const bool read = file_.state == SourceFile::State::Read;
    view_->setVisible(read);
    blank_->setVisible(!read);
    if (!read) {
        search_->hide();
        note_->present(absenceNotice());
    } else if (file_.changedSinceBuild) {
        note_->present({Tone::Warning, tr("Changed since the build."), tr("Lines may have moved.")});
    } else {
        note_->hide();
    }
    layout()->activate(); // The view needs its final height to put a line in the middle.
    showFileList();
}

Notice SourcePane::absenceNotice()
{
    if (file_.name.empty())
        return {Tone::Muted, {}, tr("No line of source is known for this step.")};
    const QString name = lineOf(file_.name);
    const auto locate = [this] {
        const QString fileName = pathText(std::filesystem::path(file_.name).filename());
        askWhatToOpen(this, tr("Locate %1").arg(fileName), tr("The missing file (%1)").arg(fileName),
                      [this](const QStringList& paths) { emit located(paths.first()); });
    };
    switch (file_.state) {
    case SourceFile::State::NotRegular:
        return {Tone::Warning, tr("Not a regular file:"), name};
    case SourceFile::State::TooLarge:
        return {Tone::Warning, tr("Over %1 MiB, too large to show:").arg(largestSourceMiB), name};
    case SourceFile::State::NotText:
        return {Tone::Warning, tr("Not a text file:"), name};
    case SourceFile::State::Unreadable:
        return {Tone::Warning, tr("Cannot be read:"), name};
    default:
        return {Tone::Warning,
                tr("Not found:"),
                name + '\n' + tr("Locate it, and the files around it are found too."),
                {{tr("Locate…"), locate}}};
    }
}

void SourcePane::showFileList()
{
    QStringList paths = paths_;
    const QString current = file_.path.isEmpty() ? pathText(file_.name) : file_.path;
    if (!current.isEmpty() && !paths.contains(current))
        paths.prepend(current);
    QHash<QString, int> namesakes;
    for (const QString& path : paths)
        ++namesakes[path.section('/', -1)];
    chooser_->clear();
    for (const QString& path : paths) {
        const QString name = path.section('/', -1);
        const QString folder = namesakes[name] > 1 && path.contains('/') ? path.section('/', -2, -2) : QString();
        chooser_->addItem(folder.isEmpty() ? name : name + " (" + folder + ')', path);
        chooser_->setItemData(chooser_->count() - 1, toolTipOf(path), Qt::ToolTipRole);
    }
    chooser_->setCurrentIndex(static_cast<int>(paths.indexOf(current)));
    chooser_->setToolTip(toolTipOf(current));
    updateActions();
}

void SourcePane::updateActions()
{
    reveal_->setEnabled(active_);
    choose_->setEnabled(active_ && chooser_->count() > 0);
    for (QAction* action : {find_, goTo_})
        action->setEnabled(active_ && file_.state == SourceFile::State::Read);
    edit_->setEnabled(active_ &&
                      (file_.state == SourceFile::State::Read || file_.state == SourceFile::State::TooLarge));
}

void SourcePane::openSearch(SourceSearch::Target target)
{
    emit revealRequested();
    search_->open(target);
}

bool SourcePane::eventFilter(QObject*, QEvent* event)
{
    // While the focus is in the pane, the usual key for finding searches the source.
    const bool isKey = event->type() == QEvent::ShortcutOverride || event->type() == QEvent::KeyPress;
    if (!isKey || !static_cast<QKeyEvent*>(event)->matches(QKeySequence::Find))
        return false;
    if (event->type() == QEvent::KeyPress)
        find_->trigger();
    event->accept();
    return true;
}

} // namespace whittle::widgets
