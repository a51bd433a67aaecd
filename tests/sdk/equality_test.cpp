#include <whittle/sdk/equality.hpp>

#include <QTest>

#include <cmath>
#include <unordered_map>
#include <variant>

using whittle::detail::sameValue;

namespace {

const double missing = std::nan("");

/// Its `==` compares more than its elements.
template <class T>
struct Series : std::vector<T> {
    int unit = 0;

    bool operator==(const Series& other) const { return unit == other.unit && std::ranges::equal(*this, other); }
};

/// Each of the values must equal itself and no other.
template <class T>
bool areDistinct(const std::vector<T>& values)
{
    for (std::size_t i = 0; i < values.size(); ++i)
        for (std::size_t other = 0; other < values.size(); ++other)
            if (sameValue(values[i], values[other]) != (i == other))
                return false;
    return true;
}

} // namespace

class EqualityTest : public QObject {
    Q_OBJECT

private slots:
    void nanEqualsOnlyNaN()
    {
        using Reals = std::vector<double>;
        QVERIFY(areDistinct<double>({missing, 0, INFINITY}));
        QVERIFY(areDistinct<std::optional<double>>({missing, 0, std::nullopt}));
        QVERIFY((areDistinct<std::pair<int, double>>({{1, missing}, {2, missing}, {1, 0}})));
        QVERIFY((areDistinct<std::array<double, 2>>({{1, missing}, {2, missing}, {missing, 1}})));
        QVERIFY(areDistinct<Reals>({{}, {missing}, {missing, missing}, {missing, 1}, {1, missing}}));
        QVERIFY((areDistinct<std::variant<int, double, Reals>>({1, missing, Reals{missing}})));
        QVERIFY((areDistinct<std::map<int, Reals>>({{{1, {missing}}}, {{2, {missing}}}, {{1, {0.5}}}})));
        QVERIFY((areDistinct<std::unordered_map<int, double>>(
            {{{1, missing}}, {{1, missing}, {2, 0}}, {{1, 0}, {2, missing}}})));
    }

    void theTwoSidesMayDifferInTypeAndOrder()
    {
        QVERIFY(sameValue(std::nanf(""), missing));
        QVERIFY(sameValue(std::optional(missing), missing));
        QVERIFY(sameValue(missing, std::optional(missing)));
        QVERIFY(!sameValue(std::optional(missing), std::nullopt));
        using Table = std::unordered_map<int, double>;
        QVERIFY(sameValue(Table{{1, missing}, {2, 0}}, Table{{2, 0}, {1, missing}}));
    }

    void aUsersOwnEqualityIsNeverOverruled()
    {
        QVERIFY(!sameValue(Series<double>{{missing}, 1}, Series<double>{{missing}, 2}));
    }
};

QTEST_APPLESS_MAIN(EqualityTest)
#include "equality_test.moc"
