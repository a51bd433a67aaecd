#define CATCH_CONFIG_MAIN
#include <whittle/catch2.hpp>

WHITTLE_TESTS(suite)
{
    const auto anyNumber = whittle::gen::integer(0, 99);
    suite.property("check").forall("number", anyNumber).holds([](int number) { CHECK(number < 7); });
    suite.property("require").forall("number", anyNumber).holds([](int number) {
        REQUIRE_FALSE(number >= 5);
        if (number >= 5)
            std::abort();
    });
    suite.property("text").forall("number", anyNumber).holds([](int number) {
        INFO("the number is " << number);
        CAPTURE(number);
        CHECK(std::to_string(number) != "0");
    });
    suite.property("passes").forall("number", anyNumber).holds([](int number) {
        CHECK(number < 100);
        CHECK_THROWS_AS(throw std::out_of_range("none"), std::out_of_range);
        CHECK_THROWS_WITH(throw std::runtime_error("said"), "said");
        CHECK_NOFAIL(number < 0);
    });
}

TEST_CASE("in this process")
{
    WHITTLE_CATCH(whittle::property("here")
                      .forall("number", whittle::gen::integer(0, 99))
                      .holds([](int number) { CHECK(number < 7); })
                      .check());
    const int two = 2;
    INFO("said " << two);
    CAPTURE(two);
    CHECK(1 + 1 == 3);
    CHECK_THROWS_WITH(throw std::runtime_error("said"), "said");
}
