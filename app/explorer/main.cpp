#include "app/explorer/main_window.hpp"

#include <QApplication>
#include <QCommandLineParser>

#include <cstdio>

namespace {

bool hasDisplay()
{
    return std::ranges::any_of(std::array{"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"},
                               [](const char* name) { return !qEnvironmentVariableIsEmpty(name); });
}

} // namespace

int main(int argc, char** argv)
{
    using namespace whittle::explorer;
    // Qt aborts if there is no display, even when it is only asked for --help.
    const bool headless = !hasDisplay();
    if (headless)
        qputenv("QT_QPA_PLATFORM", "offscreen");
    const QApplication application(argc, argv);
    QApplication::setOrganizationName("whittle");
    QApplication::setApplicationName("whittle-explorer");
    QApplication::setApplicationVersion(WHITTLE_VERSION);
    QApplication::setDesktopFileName("whittle-explorer");

    QCommandLineParser parser;
    parser.setApplicationDescription("Runs stateful tests of C++ code, and steps through their failures.");
    parser.addPositionalArgument("files", "What to open. The first is selected.",
                                 "[PLUGIN | REPORT | REPLAY | SPEC]...");
    parser.addHelpOption();
    parser.addVersionOption();
    const auto refuse = [](const QString& why) {
        std::fprintf(stderr, "whittle-explorer: %s\n", qPrintable(why));
        return 2;
    };
    if (!parser.parse(QApplication::arguments()))
        return refuse(parser.errorText());
    parser.process(application);
    if (headless)
        return refuse("there is no display. In a terminal, use 'whittle run PLUGIN'.");

    QSettings store;
    MainWindow window(store, examplesFolder(QApplication::applicationDirPath()));
    window.open(parser.positionalArguments());
    window.show();
    return QApplication::exec();
}
