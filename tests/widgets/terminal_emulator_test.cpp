#include "app/explorer/terminal_emulator.hpp"
#include "support/folder.hpp"

#include <QTest>

using whittle::explorer::terminalWords;

class TerminalEmulatorTest : public QObject {
    Q_OBJECT

private slots:
    void eachTerminalGetsTheOptionThatTakesSeveralWords()
    {
        const whittle::testing::Folder folder;
        qputenv("PATH", folder.path().c_str());
        QVERIFY(terminalWords().isEmpty());
        for (const auto& [name, option] :
             {std::pair{"gnome-terminal", "--"}, {"mate-terminal", "-x"}, {"other", "-e"}}) {
            const std::filesystem::path program = folder.write(name, "");
            std::filesystem::permissions(program, std::filesystem::perms::owner_all);
            for (const char* terminal : {name, program.c_str()}) {
                qputenv("TERMINAL", terminal);
                QCOMPARE(terminalWords(), (QStringList{terminal, option}));
            }
        }
    }
};

QTEST_APPLESS_MAIN(TerminalEmulatorTest)
#include "terminal_emulator_test.moc"
