// Tests that fail only at the far end of a declared range. Most say in their name at which length.
#include <whittle/whittle.hpp>

#include <algorithm>

namespace gen = whittle::gen;

namespace {

struct User {
    int id;
    std::string name;
};

using Bytes = std::vector<std::uint8_t>;

void addLengths(whittle::Suite& suite)
{
    const auto failsFrom = [&](const char* name, std::size_t length, std::size_t longest) {
        suite.property(name).forall("b", gen::bytes().length(0, longest)).holds([=](const Bytes& bytes) {
            return bytes.size() < length;
        });
    };
    failsFrom("41 of 4096 bytes", 41, 4096);
    failsFrom("41 of 4097 bytes", 41, 4097);
    failsFrom("100 of 10000 bytes", 100, 10'000);
    failsFrom("5000 of 5000 bytes", 5000, 5000);
    suite.property("21 of 100 in a struct")
        .forall("u", gen::record<User>(gen::field("id", &User::id, gen::integer(0, 9)),
                                       gen::field("name", &User::name, gen::string().length(0, 100))))
        .holds([](const User& user) { return user.name.size() < 21; });
    suite.property("21 of 100 in an optional")
        .forall("s", gen::optional(gen::string().length(0, 100)))
        .holds([](const std::optional<std::string>& text) { return !text || text->size() < 21; });
    suite.property("16 of 16 in a list of structs")
        .forall("v", gen::vectorOf(gen::construct<User>(gen::integer(0, 9), gen::string())))
        .holds([](const std::vector<User>& users) {
            return std::ranges::all_of(users, [](const User& user) { return user.name.size() < 16; });
        });
    suite.stateful<std::string>("256 of 65536 through a one-byte length")
        .sut([] { return std::string(); })
        .command("send")
        .forall("text", gen::string().length(0, 65'536))
        .exec([](const std::string& text, std::string& wire) {
            wire = text.substr(0, static_cast<std::uint8_t>(text.size()));
            WHITTLE_CHECK(wire.size() == text.size());
        });
}

void addNumbers(whittle::Suite& suite)
{
    suite.property("a power of two in a far range")
        .forall("n", gen::integer(1'000'000'000, 1'100'000'000))
        .holds([](int number) { return number != 1 << 30; });
    suite.property("a tiny real").forall("x", gen::real(0.0, 1.0)).holds([](double x) {
        return x < 1e-40 || x > 1e-30;
    });
}

/// These pass, and would draw more than a case can hold if nothing stopped them.
void addHuge(whittle::Suite& suite)
{
    const auto passes = [&](const char* name, const auto& generator) {
        suite.property(name).forall("x", generator).holds([](const typename std::decay_t<decltype(generator)>::Value&) {
            return true;
        });
    };
    passes("unbounded", gen::string().length(0, SIZE_MAX));
    passes("large elements", gen::vectorOf(gen::string().length(10'000)).length(0, 1000));
    passes("nested",
           gen::vectorOf(gen::vectorOf(gen::vectorOf(gen::string().length(0, 999)).length(0, 999)).length(0, 999)));
    const auto fourChildren = [](const whittle::Gen<int>& child) {
        return gen::vectorOf(child).length(4).map([](const std::vector<int>&) { return 0; });
    };
    passes("bushy", gen::recursive<int>(gen::constant(0), fourChildren, 30));
    suite.stateful<int>("large steps")
        .sut([] { return 0; })
        .minCommands(100)
        .command("send")
        .forall("text", gen::string().length(100'000))
        .run([](const std::string&, int&) {});
}

using Sizes = whittle::Gen<std::size_t>;

/// Returns a generator of the kind that `code` stands for, which gives the size of what it drew.
Sizes sized(char code, std::size_t longest)
{
    const auto size = [](const auto& value) { return value.size(); };
    switch (code) {
    case 't':
        return gen::string().length(0, longest).map(size);
    case 'b':
        return gen::bytes().length(1, longest).map(size);
    case 's':
        return gen::setOf(gen::integer<std::size_t>(1, longest)).length(0, longest).map(size);
    case 'm':
        return gen::mapOf(gen::string(), gen::boolean()).length(0, longest).map(size);
    default:
        const auto deeper = [](const Sizes& child) { return child.map([](std::size_t depth) { return depth + 1; }); };
        return gen::recursive<std::size_t>(gen::constant(std::size_t{0}), deeper, static_cast<unsigned>(longest));
    }
}

struct Box {
    std::size_t size = 0;
};

/// Puts `inner` inside a generator of the kind that `code` stands for.
Sizes around(char code, const Sizes& inner)
{
    const auto largest = [](const std::vector<std::size_t>& sizes) {
        return sizes.empty() ? 0 : std::ranges::max(sizes);
    };
    switch (code) {
    case 'L':
        return gen::vectorOf(inner).length(0, 4).map(largest);
    case 'O':
        return gen::optional(inner).map([](std::optional<std::size_t> size) { return size.value_or(0); });
    case 'R':
        return gen::record<Box>(gen::field("size", &Box::size, inner)).map([](Box box) { return box.size; });
    case 'T':
        return gen::pair(gen::string(), inner).map([](const auto& both) { return both.second; });
    case 'A':
        return gen::oneOf(gen::constant(std::size_t{0}), inner);
    case 'F':
        return inner.filter([](std::size_t size) { return size != 2; });
    case 'M':
        return gen::boolean().flatMap([inner](bool) { return inner; });
    default:
        return gen::custom([inner](whittle::Draw draw) { return draw(inner); });
    }
}

/// Adds tests that pass, and label each run with the sizes of interest that it reached.
/// The name of each spells its generators from the inside out, and ends with the top of the range.
void addNestings(whittle::Suite& suite)
{
    const std::string wrappers = "LORTAFMC";
    const std::pair<char, std::size_t> leaves[] = {{'t', 300}, {'b', 70}, {'s', 40}, {'m', 20}, {'r', 30}};
    std::size_t turn = 0;
    for (const auto& [leaf, longest] : leaves) {
        for (std::size_t depth = 0; depth < wrappers.size(); ++depth, ++turn) {
            std::string name = std::string("nesting ") + leaf;
            Sizes sizes = sized(leaf, longest);
            for (std::size_t level = 0; level < depth; ++level) {
                name += wrappers[(turn + turn / wrappers.size() + 3 * level) % wrappers.size()];
                sizes = around(name.back(), sizes);
            }
            suite.property(name + ' ' + std::to_string(longest)).forall("size", sizes).holds([](std::size_t size) {
                whittle::label(std::to_string(size));
                return true;
            });
        }
    }
    suite.property("a deep tree").forall("depth", sized('r', 60)).holds([](std::size_t depth) { return depth < 60; });
}

} // namespace

WHITTLE_PLUGIN(suite)
{
    addLengths(suite);
    addNumbers(suite);
    addHuge(suite);
    addNestings(suite);
}
