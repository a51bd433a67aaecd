// Its assertions go to their frameworks, because no adapter is included.
#include <QTest>
#include <gtest/gtest.h>
#include <whittle/whittle.hpp>

WHITTLE_TESTS(suite)
{
    const auto anyNumber = whittle::gen::integer(0, 99);
    suite.property("gtest").forall("number", anyNumber).holds([](int number) { EXPECT_LT(number, 5); });
    suite.property("qtest").forall("number", anyNumber).holds([](int number) { QVERIFY(number < 5); });
}

int main()
{
    std::puts("main was run");
}
