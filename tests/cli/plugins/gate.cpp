// A class with a guarded bug and a race, which tests build with each compiler and each kind of instrumentation.
#include <whittle/whittle.hpp>

#include <string>

namespace {

class Gate {
public:
    int pass() { return ++passed_; }

    bool opensTo(int code, const std::string& word)
    {
        if (code == 0x5EED123)
            armed_ = true;
        switch (code) {
        case -1:
            return false;
        case -2:
            passed_ = 0; // No test gives this code.
            break;
        default:
            break;
        }
        if (armed_ && word == "sesame")
            return true;
        return false;
    }

private:
    int passed_ = 0;
    bool armed_ = false;
};

} // namespace

WHITTLE_PLUGIN(suite)
{
    suite.stateful<Gate>("guard")
        .sut([] { return Gate(); })
        .command("knock")
        .forall("code", whittle::gen::integer(-1, 1 << 30))
        .forall("word", whittle::gen::string())
        .run([](int code, const std::string& word, Gate& gate) { WHITTLE_CHECK(!gate.opensTo(code, word)); });
    suite.stateful<int, Gate>("race")
        .model([] { return 0; })
        .sut([] { return Gate(); })
        .command("pass")
        .exec([](Gate& gate) { return gate.pass(); })
        .expect([](int model) { return model + 1; })
        .next([](int& model) { ++model; });
}
