// Qt's headers come first, with their macros such as `emit` and `slots`.
#include <QTest>

#include "dial.hpp"

#include <whittle/qtest.hpp>

class DialTest : public QObject {
    Q_OBJECT

private slots:
    void passes() { WHITTLE_QTEST(checkDial(1000)); }
    void fails() { WHITTLE_QTEST(checkDial(91)); }
};

QTEST_APPLESS_MAIN(DialTest)
#include "qtest.moc"
