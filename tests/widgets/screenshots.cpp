// Draws the pictures of the manual from the real window, into the folder that is named.
#include "driver.hpp"

#include <QApplication>

#include <cstdio>

using namespace whittle::testing;

int main(int argc, char** argv)
{
    qputenv("QT_QPA_PLATFORM", "offscreen");
    const QApplication application(argc, argv);
    const QDir folder(QDir(QApplication::arguments().value(1)).absolutePath());
    if (argc != 2 || !folder.mkpath(".")) {
        std::fputs("usage: draw-screenshots FOLDER\n", stderr);
        return 2;
    }
    const auto save = [&](const Driver& user, const QString& name) {
        QTest::qWait(400);
        if (!user.window().grab().save(folder.filePath(name + ".png"), nullptr, 0))
            throw std::runtime_error("cannot write " + name.toStdString());
    };
    {
        const Driver user({example("lru"), example("lru-fixed"), example("files"), example("sqlite"),
                           example("robin-map"), example("roaring"), example("cache")});
        user.type("Seed", "1");
        user.press(QKeySequence("Ctrl+F5"));
        user.awaitIdle();
        user.awaitStates();
        user.press(Qt::Key_F8);
        user.press(QKeySequence("Ctrl+G"));
        user.type("Go to line", "22");
        user.press(Qt::Key_Return);
        user.find("Steps").setFocus();
        save(user, "failure");
    }
    {
        const Driver user({example("files-fixed")});
        user.run();
        save(user, "coverage");
    }
    {
        const Driver user({example("cuckoo")});
        user.trigger("Dark");
        user.type("Threads", "2");
        user.type("Seconds", "100");
        user.run();
        save(user, "threads");
    }
    {
        const Driver user({example("cart")});
        user.awaitPlugin();
        user.run();
        user.find("Table").setFocus();
        user.press(Qt::Key_Right);
        user.find("Spec").setFocus();
        save(user, "spec");
    }
}
