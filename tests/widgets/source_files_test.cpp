#include "app/explorer/source/editor_command.hpp"
#include "app/explorer/source/source_finder.hpp"
#include "support/folder.hpp"
#include "widgets/common/text.hpp"
#include "widgets/source/source_file.hpp"

#include <QProcess>
#include <QTest>

#include <sys/stat.h>

using namespace whittle::explorer;
using namespace whittle::widgets;
using whittle::testing::Folder;
namespace fs = std::filesystem;

class SourceFilesTest : public QObject {
    Q_OBJECT

private slots:
    void filesAsPeopleSaveThemReadAlike()
    {
        using namespace std::string_view_literals;
        const Folder folder;
        for (const std::string_view bytes :
             {"\té\nb\n"sv, "\té\nb"sv, "\xEF\xBB\xBF\té\r\nb\r\n"sv, "\t\xE9\rb\r"sv, "\xFF\xFE\t\0\xE9\0\n\0b\0"sv})
            QCOMPARE(readSourceFile(pathText(folder.write("a.cpp", bytes))).text, "\té\nb");
        QCOMPARE(readSourceFile(pathText(folder.write("a.cpp", ""))).state, SourceFile::State::Read);
        QCOMPARE(readSourceFile(pathText(folder.write("a.cpp", std::string(900'000, 'x') + "\nb"))).text,
                 QByteArray(2000, 'x') + "…\nb");
    }

    void whatIsNoSourceIsRefused()
    {
        const Folder folder;
        const auto stateOf = [](const fs::path& path) { return readSourceFile(pathText(path)).state; };
        QCOMPARE(mkfifo((folder / "pipe").c_str(), 0600), 0);
        QCOMPARE(stateOf(folder / "pipe"), SourceFile::State::NotRegular);
        QCOMPARE(stateOf(folder.path()), SourceFile::State::NotRegular);
        QCOMPARE(stateOf(folder / "absent"), SourceFile::State::Missing);
        QCOMPARE(stateOf(folder.write("binary", std::string(9, '\0'))), SourceFile::State::NotText);
        fs::resize_file(folder / "binary", 1U << 30U);
        QCOMPARE(stateOf(folder / "binary"), SourceFile::State::TooLarge);
    }

    void theDebugInformationLeadsToEachFile_data()
    {
        QTest::addColumn<QString>("option");
        for (const char* option : {"-gdwarf-4", "-gdwarf-5"})
            QTest::newRow(option) << option;
    }

    void theDebugInformationLeadsToEachFile()
    {
        QFETCH(const QString, option);
        const Folder folder;
        const fs::path root = fs::canonical(folder.path());
        for (const char* name : {"my tree/src", "my tree/lib (old)", "my tree/build", "out", "src"})
            fs::create_directories(root / name);
        folder.write("my tree/lib (old)/sut.hpp", "inline int get() { return 1; }");
        folder.write("my tree/src/test.cpp", "#include <sut.hpp>\n#include <cstdio>\nint run() { return get(); }");
        folder.write("src/test.cpp", "// This namesake is where the plugin's folder would lead.");
        QProcess compiler;
        compiler.setWorkingDirectory(pathText(root / "my tree/build"));
        compiler.start("g++",
                       {option, "-shared", "-fPIC", "-I../lib (old)", "../src/test.cpp", "-o", "../../out/test.so"});
        QVERIFY(compiler.waitForFinished(-1) && compiler.exitCode() == 0);

        SourceFinder finder{.build = readBuild(root / "out/test.so", Libraries::Include), .moves = {}};
        QCOMPARE(finder.find("../src/test.cpp")->path, root / "my tree/src/test.cpp");
        QCOMPARE(finder.find("sut.hpp")->path, root / "my tree/lib (old)/sut.hpp");
        QCOMPARE(finder.listFiles(), (std::vector{root / "my tree/lib (old)/sut.hpp", root / "my tree/src/test.cpp"}));

        fs::rename(root / "my tree", root / "moved");
        QVERIFY(!finder.find("sut.hpp"));
        finder.moves = {finder.moveFor("sut.hpp", root / "moved/lib (old)/sut.hpp")};
        QCOMPARE(finder.find("../src/test.cpp")->path, root / "moved/src/test.cpp");
    }

    void theEditorGetsThePathAsOneWord()
    {
        const QString file = "/a b/$(x);{line}.cpp";
        qputenv("TERMINAL", "true");
        qputenv("VISUAL", "code --wait");
        qputenv("EDITOR", "vim");
        QCOMPARE(editorCommand("ed -n{line} {file}", file, 7), QStringList({"ed", "-n7", file}));
        QCOMPARE(editorCommand({}, file, 7), QStringList({"code", "--wait", "-g", file + ":7"}));
        qunsetenv("VISUAL");
        QCOMPARE(editorCommand({}, file, 7), QStringList({"true", "-e", "vim", "+7", file}));
        qunsetenv("EDITOR");
        QCOMPARE(editorCommand({}, file, 7), QStringList());
    }
};

QTEST_GUILESS_MAIN(SourceFilesTest)
#include "source_files_test.moc"
