#include "definitions.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <variant>
#include <whittle/whittle.hpp>

namespace whittle::testing {
namespace {

enum class Colour { Red, Green, Blue = 5 };
enum Level { Low = -1, Middle, High };

struct Span {
    int low = 0;
    int high = 0;

    friend auto whittleShow(const Span& span) { return fields("low", span.low, "high", span.high); }
};

struct Tree {
    std::vector<Tree> children;

    std::size_t depth() const
    {
        std::size_t deepest = 0;
        for (const Tree& child : children)
            deepest = std::max(deepest, child.depth() + 1);
        return deepest;
    }
    friend const std::vector<Tree>& whittleShow(const Tree& tree) { return tree.children; }
};

using Text = std::string;
using Ints = std::vector<int>;
using Number = double;

struct Table {
    /// Two properties: one fails for every value, and shrinks to `simplest`; one fails where `fails`, and shrinks to
    /// `least`. Both throw at a value that is not `inside` the generator's constraints.
    template <class T>
    void add(const Text& name, const Gen<T>& generator, const std::function<bool(const T&)>& inside,
             const Text& simplest, const std::function<bool(const T&)>& fails, const Text& least)
    {
        for (const bool always : {true, false}) {
            const Text test = name + (always ? ", simplest" : ", least");
            suite.property(test)
                .forall("x", generator)
                .holds([=](const T& value) {
                    if (inside && !inside(value))
                        throw std::range_error("outside its constraints");
                    return !always && !fails(value);
                })
                .numRuns(2000);
            expected.push_back({test, "postcondition", "holds(x=" + (always ? simplest : least) + ')'});
        }
    }

    template <class T>
    void addWidth(const Text& name)
    {
        constexpr T half = std::numeric_limits<T>::max() / 2;
        add<T>(
            name, gen::integer<T>(), {}, "0", [](T x) { return x > half; }, std::to_string(half + 1));
    }

    Suite& suite;
    Expectations expected;
};

auto between(Number low, Number high)
{
    return [=](Number x) { return low <= x && x <= high; };
}

auto atLeast(Number low)
{
    return between(low, INFINITY);
}

auto madeOf(const Text& letters, std::size_t shortest, std::size_t longest)
{
    return [=](const Text& text) {
        return text.find_first_not_of(letters) == Text::npos && text.size() >= shortest && text.size() <= longest;
    };
}

auto hasOneOf(const Text& letters)
{
    return [=](const Text& text) { return text.find_first_of(letters) != Text::npos; };
}

bool isUuid(const Text& text)
{
    return madeOf("0123456789abcdef-", 36, 36)(text) && std::ranges::count(text, '-') == 4 &&
           text.substr(13, 2) == "-4" && text[8] == '-' && text[18] == '-' && text[23] == '-' &&
           hasOneOf("89ab")(text.substr(19, 1));
}

bool isEmail(const Text& text)
{
    const std::size_t at = text.find('@');
    return std::ranges::count(text, '@') == 1 && at > 0 && text.find('.') > at + 1 && text.find('.') < text.size() - 2;
}

void addNumbers(Table& table)
{
    table.addWidth<std::int8_t>("int8");
    table.addWidth<std::uint8_t>("uint8");
    table.addWidth<std::int16_t>("int16");
    table.addWidth<std::uint16_t>("uint16");
    table.addWidth<std::int32_t>("int32");
    table.addWidth<std::uint32_t>("uint32");
    table.addWidth<std::int64_t>("int64");
    table.addWidth<std::uint64_t>("uint64");
    table.add<int>("positive range", gen::integer(10, 5000), between(10, 5000), "10", atLeast(1234), "1234");
    table.add<int>("negative range", gen::integer(-900, -5), between(-900, -5), "-5", between(-900, -77), "-77");
    table.add<int>(
        "range across zero", gen::integer(-50, 50), between(-50, 50), "0", [](int x) { return std::abs(x) >= 7; }, "7");
    table.add<std::int64_t>(
        "lowest int64", gen::integer<std::int64_t>(), {}, "0", [](std::int64_t x) { return x == INT64_MIN; },
        "-9223372036854775808");
    table.add<bool>(
        "boolean", gen::boolean(), {}, "false", [](bool x) { return x; }, "true");

    const auto isFinite = [](Number x) { return std::isfinite(x); };
    table.add<Number>("real", gen::real(), isFinite, "0.0", atLeast(99.5), "100.0");
    table.add<Number>(
        "negative real", gen::real(), isFinite, "0.0", [](Number x) { return x < 0; }, "-1.0");
    table.add<Number>("real range", gen::real(0.25, 8.0), between(0.25, 8), "1.0", atLeast(2.5), "3.0");
    table.add<Number>("fraction", gen::real(0.1, 0.9), between(0.1, 0.9), "0.1", atLeast(0.55), "0.6");
    table.add<float>("float", gen::real<float>(), isFinite, "0.0", atLeast(1000), "1000.0");
    table.add<Number>(
        "NaN", gen::real().withNaN(), [](Number x) { return !std::isinf(x); }, "0.0",
        [](Number x) { return std::isnan(x); }, "nan");
    table.add<Number>(
        "infinity", gen::real().withInfinities(), [](Number x) { return !std::isnan(x); }, "0.0",
        [](Number x) { return std::isinf(x); }, "inf");
}

void addTexts(Table& table)
{
    const Text upper = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
    const Text lower = "abcdefghijklmnopqrstuvwxyz";
    const Text digits = "0123456789";
    const auto printable = [](const Text& text) { return std::ranges::all_of(text, between(' ', '~')); };
    const auto anyHighByte = [](const Text& text) {
        return std::ranges::any_of(text, [](char x) { return (x & 0x80) != 0; });
    };

    table.add<Text>(
        "string", gen::string(), printable, R"("")", [](const Text& x) { return x.size() > 2; }, R"("AAA")");
    table.add<Text>("alpha", gen::string().alpha().length(2, 9), madeOf(upper + lower, 2, 9), R"("AA")",
                    hasOneOf(lower), R"("Aa")");
    table.add<Text>("alnum", gen::string().alnum(), madeOf(upper + lower + digits, 0, 16), R"("")", hasOneOf(digits),
                    R"("0")");
    table.add<Text>("upper", gen::string().upper().length(3), madeOf(upper, 3, 3), R"("AAA")", hasOneOf("XYZ"),
                    R"("AAX")");
    table.add<Text>(
        "lower", gen::string().lower(), madeOf(lower, 0, 16), R"("")",
        [](const Text& x) { return !std::ranges::is_sorted(x); }, R"("ba")");
    table.add<Text>("digits", gen::string().digits().length(1, 4), madeOf(digits, 1, 4), R"("0")", hasOneOf("7"),
                    R"("7")");
    table.add<Text>("hex", gen::string().hex(), madeOf(digits + "abcdef", 0, 16), R"("")", hasOneOf(lower), R"("a")");
    table.add<Text>("alphabet", gen::string().alphabet("zé€").length(1, 5), madeOf("zé€", 1, 15), R"("z")", anyHighByte,
                    R"("é")");
    table.add<Text>(
        "unicode", gen::string().unicode().length(1), {}, R"("A")", [](const Text& x) { return x.size() == 4; },
        "\"\U00010000\"");
    table.add<Text>("any bytes", gen::string().anyBytes(), {}, R"("")", anyHighByte, R"("\x80")");
    table.add<Text>(
        "uuid", gen::uuid(), isUuid, R"("00000000-0000-4000-8000-000000000000")",
        [](const Text& x) { return x[0] >= 'a'; }, R"("a0000000-0000-4000-8000-000000000000")");
    table.add<Text>(
        "email", gen::email(), isEmail, R"("a@a.aa")", [](const Text& x) { return x.find('@') > 2; }, R"("aaa@a.aa")");
    table.add<char>("character", gen::character(), between(' ', '~'), R"("A")", between('0', '9'), R"("0")");
    table.add<char>("character of", gen::character("zyx"), between('x', 'z'), R"("z")", between('x', 'y'), R"("y")");
}

void addPicks(Table& table)
{
    const std::map<int, Text> names{{3, "three"}, {5, "five"}, {8, "eight"}};
    table.add<Colour>(
        "enum class", gen::enumeration<Colour>(), [](Colour x) { return x <= Colour::Green || x == Colour::Blue; },
        "Red", [](Colour x) { return x > Colour::Green; }, "Blue");
    table.add<Level>(
        "enum range", gen::enumeration(Low, High), {}, "-1", [](Level x) { return x != Low; }, "0");
    table.add<int>("constant", gen::constant(42), between(42, 42), "42", atLeast(0), "42");
    table.add<int>("elementOf", gen::elementOf({30, 10, 20}), between(10, 30), "30", between(0, 25), "10");
    table.add<int>(
        "keyOf", gen::keyOf(names), [=](int x) { return names.contains(x); }, "3", atLeast(4), "5");
    table.add<std::size_t>(
        "indexOf", gen::indexOf(names), [](std::size_t x) { return x < 3; }, "0", [](std::size_t x) { return x > 0; },
        "1");
    table.add<int>(
        "oneOf", gen::oneOf(gen::integer(100, 109), gen::integer(1, 9)), [](int x) { return x % 100 < 10; }, "100",
        between(4, 9), "4");
    table.add<int>("weighted",
                   gen::weighted<int>({{0, gen::constant(-1)}, {9, gen::integer(0, 9)}, {1, gen::integer(500, 999)}}),
                   atLeast(0), "0", atLeast(600), "600");

    using Either = std::variant<int, Text>;
    table.add<Either>(
        "oneOf types", gen::oneOf<Either>(gen::integer(1, 9), gen::string().length(1, 3)), {}, "1",
        [](const Either& x) { return x.index() == 1; }, R"("A")");
}

void addContainers(Table& table)
{
    using Maybe = std::optional<int>;
    using Set = std::set<int>;
    using Map = std::map<Text, int>;
    using Triple = std::tuple<int, Text, bool>;
    using Bytes = std::vector<std::uint8_t>;
    const Gen<int> digit = gen::integer(0, 9);
    const Gen<int> large = gen::integer(0, 1000);
    const Gen<Ints> digits = gen::vectorOf(digit);

    table.add<Maybe>(
        "optional", gen::optional(digit), {}, "null", [](Maybe x) { return x > 3; }, "4");
    table.add<Triple>(
        "tuple", gen::tuple(digit, gen::string(), gen::boolean()), {}, R"((0, "", false))",
        [](const Triple& x) { return get<0>(x) > 4 && get<2>(x); }, R"((5, "", true))");
    table.add<Ints>(
        "vector", gen::vectorOf(large), {}, "[]", [](const Ints& x) { return !std::ranges::is_sorted(x); }, "[1, 0]");
    table.add<Ints>(
        "vector length", gen::vectorOf(large).length(3, 40),
        [](const Ints& x) { return x.size() >= 3 && x.size() <= 40; }, "[0, 0, 0]",
        [](const Ints& x) { return std::ranges::max(x) >= 900; }, "[0, 0, 900]");
    table.add<Ints>(
        "vector sum", gen::vectorOf(large), {}, "[]",
        [](const Ints& x) { return std::accumulate(x.begin(), x.end(), 0) >= 1500; }, "[500, 1000]");
    table.add<Ints>(
        "vector twins", gen::vectorOf(gen::integer<int>()), {}, "[]",
        [](const Ints& x) { return Set(x.begin(), x.end()).size() < x.size(); }, "[0, 0]");
    table.add<std::vector<Ints>>(
        "nested vectors", gen::vectorOf(digits), {}, "[]",
        [](const std::vector<Ints>& x) { return x.size() > 1 && x[1].size() > 1; }, "[[], [0, 0]]");
    table.add<Set>(
        "set", gen::setOf(large).length(3, 8), [](const Set& x) { return x.size() >= 3 && x.size() <= 8; }, "{0, 1, 2}",
        [](const Set& x) { return x.size() > 4; }, "{0, 1, 2, 3, 4}");
    table.add<Map>(
        "map", gen::mapOf(gen::string().lower().length(1, 3), digit), {}, "{}",
        [](const Map& x) { return x.size() > 1; }, R"({"a": 0, "b": 0})");
    table.add<Bytes>(
        "bytes", gen::bytes(), {}, "[]", [](const Bytes& x) { return !x.empty() && x.back() > 127; }, "[128]");

    const auto wide = [](const Span& x) { return x.high - x.low >= 5; };
    table.add<Span>("construct", gen::construct<Span>(digit, digit), {}, "{low: 0, high: 0}", wide,
                    "{low: 0, high: 5}");
    table.add<Span>("record",
                    gen::record<Span>(gen::field("low", &Span::low, digit), gen::field("high", &Span::high, large)), {},
                    "{low: 0, high: 0}", wide, "{low: 0, high: 5}");
}

void addCombinators(Table& table)
{
    const auto even = [](int x) { return x % 2 == 0; };
    table.add<int>("mapped", gen::integer(1, 500).map([](int x) { return x * 2; }), even, "2", atLeast(101), "102");
    table.add<int>("filtered", gen::integer(1, 1000).filter(even), even, "2", atLeast(101), "102");
    table.add<int>(
        "rarely accepted", gen::integer(1, 1000).filter([](int x) { return x % 10 == 7; }),
        [](int x) { return x % 10 == 7; }, "7", atLeast(101), "107");

    const auto squares = gen::integer<std::size_t>(1, 5).flatMap(
        [](std::size_t side) { return gen::string().lower().length(side * side); });
    table.add<Text>(
        "flatMap", squares,
        [](const Text& x) {
            return Ints{1, 4, 9, 16, 25}.at(static_cast<std::size_t>(std::sqrt(x.size())) - 1) == std::ssize(x);
        },
        R"("a")", [](const Text& x) { return x.size() > 4; }, R"("aaaaaaaaa")");

    const auto span = gen::custom([](Draw draw) {
        const int low = draw(gen::integer(0, 99));
        return Span{low, draw(gen::integer(low, 99))};
    });
    table.add<Span>(
        "custom", span, [](const Span& x) { return x.low <= x.high; }, "{low: 0, high: 0}",
        [](const Span& x) { return x.low > 9 && x.high > x.low; }, "{low: 10, high: 11}");

    const auto branch = [](const Gen<Tree>& child) { return gen::construct<Tree>(gen::vectorOf(child).length(1, 3)); };
    table.add<Tree>(
        "recursive", gen::recursive<Tree>(gen::constant(Tree{}), branch, 4),
        [](const Tree& x) { return x.depth() <= 4; }, "[]", [](const Tree& x) { return x.depth() > 2; }, "[[[[]]]]");
}

} // namespace

Expectations defineGenerators(Suite& suite)
{
    Table table{suite, {}};
    for (const auto add : {addNumbers, addTexts, addPicks, addContainers, addCombinators})
        add(table);
    return table.expected;
}

} // namespace whittle::testing
