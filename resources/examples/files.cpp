// Two-phase commands, and references to earlier results. Closing a file wipes the newest one
// when three are open, which shrinks to six steps.
#include <whittle/whittle.hpp>

#include <map>

namespace gen = whittle::gen;

namespace {

class Store {
public:
    int open()
    {
        bytes_[next_] = 0;
        return next_++;
    }
    void write(int file, int byte) { bytes_.at(file) = byte; }
    int read(int file) const { return bytes_.at(file); }
    void close(int file)
    {
#ifndef FIXED
        if (bytes_.size() >= 3)
            bytes_.rbegin()->second = 0;
#endif
        bytes_.erase(file);
    }

private:
    std::map<int, int> bytes_;
    int next_ = 3;
};

// Model code can store, compare and pass a Ref, but cannot look inside; `exec` receives the real int.
using File = whittle::Ref<int>;
using Contents = std::map<File, int>;

} // namespace

WHITTLE_PLUGIN(suite)
{
    auto test = suite.stateful<Contents, Store>("files");
    test.model([] { return Contents{}; }).sut([] { return Store{}; });

    // A generator with nothing to pick from disables its command, as a false precondition does.
    const auto openFile = [](const Contents& model) { return gen::keyOf(model); };

    test.command("open").exec([](Store& store) { return store.open(); }).next([](Contents& model, File opened) {
        model[opened] = 0;
    });

    test.command("write")
        .forall("file", openFile)
        .forall("byte", gen::integer<int>(0, 255))
        .exec([](int file, int byte, Store& store) { store.write(file, byte); })
        .next([](File file, int byte, Contents& model) { model[file] = byte; });

    test.command("read")
        .forall("file", openFile)
        .exec([](int file, Store& store) { return store.read(file); })
        .expect([](File file, const Contents& model) { return model.at(file); });

    test.command("close")
        .forall("file", openFile)
        .exec([](int file, Store& store) { store.close(file); })
        .next([](File file, Contents& model) { model.erase(file); });
}
