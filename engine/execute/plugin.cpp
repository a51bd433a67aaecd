#include "execute/plugin.hpp"

#include "core/display/text.hpp"
#include "core/error.hpp"
#include "core/limits.hpp"
#include "execute/abi_struct.hpp"
#include "execute/draw/value_capture.hpp"
#include "execute/elf_file.hpp"
#include "execute/instrumentation/hooked_modules.hpp"
#include "execute/leak_check.hpp"
#include "execute/probes.hpp"

#include <whittle/sdk/host.hpp>

#include <cmath>
#include <cstring>
#include <deque>
#include <dlfcn.h>
#include <fstream>
#include <functional>
#include <link.h>
#include <list>
#include <mutex>
#include <set>

namespace whittle::engine {

namespace {

std::string textOf(WhittleText text)
{
    return std::string(viewOf(text));
}

std::vector<std::string> textsOf(const WhittleText* texts, std::size_t count)
{
    std::vector<std::string> all;
    for (const WhittleText& text : std::span(texts, count))
        all.push_back(textOf(text));
    return all;
}

/// A negative setting means that the test has none.
template <class Number>
std::optional<Number> ifSet(std::int64_t setting)
{
    const auto most = static_cast<std::int64_t>(std::numeric_limits<Number>::max() / 2);
    return setting < 0 ? std::nullopt : std::optional(static_cast<Number>(std::min(setting, most)));
}

std::string loadFailure(std::string_view reason)
{
    constexpr std::string_view undefined = "undefined symbol: ";
    const std::size_t at = reason.find(undefined);
    if (at == std::string_view::npos)
        return "cannot be loaded: " + std::string(reason);
    if (reason.find("__sanitizer_cov_", at) != std::string_view::npos)
        return "was compiled for coverage, but linked without Whittle's hooks. Put $(whittle flags coverage) at the "
               "end of the line that links it too";
    if (reason.find("__tsan_", at) != std::string_view::npos)
        return "was compiled for threads, but linked with neither Whittle's hooks nor ThreadSanitizer. Put "
               "$(whittle flags threads) at the end of the line that links it too";
    return "has an unresolved symbol, " + demangled(std::string(reason.substr(at + undefined.size()))) +
           ". Link the plugin with the code or library that defines it";
}

FaultGroups faultGroupsOf(std::uint32_t bits)
{
    return static_cast<FaultGroups>(bits & (WHITTLE_FAULTS_ALLOCATION | WHITTLE_FAULTS_IO));
}

CommandInfo describeCommand(const WhittleCommand& command)
{
    const auto has = [&](std::uint32_t flag) { return (command.flags & flag) != 0; };
    return {.name = textOf(command.name),
            .arguments = textsOf(command.arguments, command.argumentCount),
            .weight = command.weight,
            .varyingWeight = has(WHITTLE_COMMAND_VARYING_WEIGHT),
            .twoPhase = has(WHITTLE_COMMAND_TWO_PHASE),
            .readsSut = has(WHITTLE_COMMAND_READS_SUT),
            .makesRef = has(WHITTLE_COMMAND_MAKES_REF),
            .checked = has(WHITTLE_COMMAND_CHECKED),
            .hasPost = has(WHITTLE_COMMAND_HAS_POST),
            .place = {textOf(command.place.file), command.place.line},
            .code = textOf(command.code),
            .sequential = has(WHITTLE_COMMAND_SEQUENTIAL),
            .thread = command.thread,
            .needsResult = has(WHITTLE_COMMAND_NEEDS_RESULT),
            .readsState = has(WHITTLE_COMMAND_READS_STATE),
            .faults =
                has(WHITTLE_COMMAND_CHOOSES_FAULTS) ? std::optional(faultGroupsOf(command.faults)) : std::nullopt};
}

TestInfo describeTest(const WhittleTest& test)
{
    const auto has = [&](std::uint32_t flag) { return (test.flags & flag) != 0; };
    TestInfo info;
    info.name = textOf(test.name);
    info.givens = textsOf(test.givens, test.givenCount);
    for (const WhittleCommand* command : std::span(test.commands, test.commandCount))
        info.commands.push_back(describeCommand(*command));
    for (const WhittleInvariant* invariant : std::span(test.invariants, test.invariantCount))
        info.invariants.push_back({textOf(invariant->name), textOf(invariant->code)});
    for (const WhittleLabel* label : std::span(test.labels, test.labelCount))
        info.labels.push_back({textOf(label->name), label->ofStates != 0, label->required});
    info.hasModel = has(WHITTLE_TEST_HAS_MODEL);
    info.hasFinalCheck = has(WHITTLE_TEST_HAS_FINAL_CHECK);
    info.modelNeedsSut = has(WHITTLE_TEST_MODEL_NEEDS_SUT);
    info.copiesModel = has(WHITTLE_TEST_COPIES_MODEL) && test.concurrency;
    info.comparesModels = has(WHITTLE_TEST_COMPARES_MODELS);
    info.scripted = has(WHITTLE_TEST_SCRIPTED);
    info.verbose = has(WHITTLE_TEST_VERBOSE);
    info.wantsLeakCheck = has(WHITTLE_TEST_CHECKS_LEAKS);
    info.checksLeaks = info.wantsLeakCheck && canCheckLeaks();
    info.hasHints = has(WHITTLE_TEST_MAY_HINT);
    info.marksCalls = has(WHITTLE_TEST_MARKS_CALLS);
    info.faults = faultGroupsOf(test.faults);
    if (!info.marksCalls)
        info.faultObstacle = "faults need a stateful test that was built with the headers of this release";
    else if (!probes.injectsFaults)
        info.faultObstacle =
            "faults need the whittle-worker program, which .check() does not use. WHITTLE_WORKER may give its path";
    if (test.seed.size > 0)
        info.seed = textOf(test.seed);
    info.runs = ifSet<std::uint64_t>(test.runs);
    info.minCommands = ifSet<std::uint32_t>(test.minCommands);
    info.maxCommands = ifSet<std::uint32_t>(test.maxCommands);
    info.includesCode = textOf(test.includesCode);
    info.setupCode = textOf(test.setupCode);
    info.finalCheckCode = textOf(test.finalCheckCode);
    return info;
}

template <class Items, class Name = std::identity>
void requireUniqueNames(const Items& items, const std::string& owner, const std::string& noun, Name nameOf = {})
{
    std::set<std::string_view> seen;
    for (const auto& item : items) {
        const std::string& name = std::invoke(nameOf, item);
        if (name.empty())
            throw Error(std::string(owner).append("every ").append(noun).append(" needs a name"));
        if (!seen.insert(name).second)
            throw Error(std::string(owner).append("duplicate ").append(noun).append(" name ") + inQuotes(name));
    }
}

void checkDefinition(const TestInfo& test)
{
    const std::string owner = "test " + inQuotes(test.name) + ": ";
    if (test.commands.empty())
        throw Error(owner + "it has no commands");
    if (test.commands.size() > limits::commands)
        throw Error(owner + "it has more than " + counted(limits::commands, "command"));
    requireUniqueNames(test.commands, owner, "command", &CommandInfo::name);
    requireUniqueNames(test.invariants, owner, "invariant", &InvariantInfo::name);
    requireUniqueNames(test.givens, owner, "given");
    for (const CommandInfo& command : test.commands) {
        const std::string inCommand = owner + "command " + inQuotes(command.name) + ": ";
        requireUniqueNames(command.arguments, inCommand, "argument");
        if (!std::isfinite(command.weight) || command.weight < 0)
            throw Error(inCommand + "its weight must be 0 or more");
    }
    for (const LabelInfo& label : test.labels)
        if (!(label.required >= 0 && label.required <= 1))
            throw Error(owner + "cover(" + inQuotes(label.name) + ") takes a share from 0 to 1");
    if (test.minCommands && test.maxCommands && *test.minCommands > *test.maxCommands)
        throw Error(owner + "minCommands is above maxCommands");
}

template <class Struct, class Member>
void requireMember(const Struct& foreign, Member Struct::*member, std::string_view name)
{
    if (!detail::hasMember(foreign, member))
        throw Error("a struct of the plugin is too short for the required member " + std::string(name) +
                    ". Rebuild it with this Whittle's headers");
}

template <class Struct>
Struct fullSizeCopy(const Struct& foreign)
{
    Struct copy = sizedCopy(&foreign);
    copy.size = sizeof(Struct);
    return copy;
}

/// Owns the full-size copies of one suite's structs. Texts and functions still point into the plugin.
class SuiteCopy {
public:
    explicit SuiteCopy(const WhittleSuite& foreign) : suite_(fullSizeCopy(foreign))
    {
        requireMember(foreign, &WhittleSuite::testCount, "WhittleSuite::testCount");
        if (!detail::hasMember(foreign, &WhittleSuite::extension) || !suite_.extension)
            suite_.extension = [](void*, WhittleText) -> const void* { return nullptr; };
        // A suite with an error is of no use, so its tests are not read.
        if (suite_.error.size > 0)
            suite_.testCount = 0;
        suite_.tests = copyAll(suite_.tests, suite_.testCount, tests_);
    }
    SuiteCopy(const SuiteCopy&) = delete;

    const WhittleSuite& suite() const { return suite_; }

private:
    /// Deques, because their elements keep their addresses.
    template <class Struct>
    struct Copies {
        std::deque<Struct> structs;
        std::deque<std::vector<const Struct*>> arrays;
    };

    template <class Struct>
    const Struct* const* copyAll(const Struct* const* foreign, std::size_t count, Copies<Struct>& copies)
    {
        std::vector<const Struct*>& array = copies.arrays.emplace_back();
        for (const Struct* element : std::span(foreign, count))
            array.push_back(&copies.structs.emplace_back(copyOf(*element)));
        return array.data();
    }

    static WhittleCommand copyOf(const WhittleCommand& foreign)
    {
        requireMember(foreign, &WhittleCommand::name, "WhittleCommand::name");
        WhittleCommand command = fullSizeCopy(foreign);
        if (!detail::hasMember(foreign, &WhittleCommand::weight))
            command.weight = 1;
        return command;
    }

    static WhittleInvariant copyOf(const WhittleInvariant& foreign)
    {
        requireMember(foreign, &WhittleInvariant::name, "WhittleInvariant::name");
        return fullSizeCopy(foreign);
    }

    static WhittleLabel copyOf(const WhittleLabel& foreign)
    {
        requireMember(foreign, &WhittleLabel::name, "WhittleLabel::name");
        return fullSizeCopy(foreign);
    }

    WhittleTest copyOf(const WhittleTest& foreign)
    {
        // `stop` is the last required member, so this covers all that come before it.
        requireMember(foreign, &WhittleTest::stop, "WhittleTest::stop");
        WhittleTest test = fullSizeCopy(foreign);
        test.commands = copyAll(test.commands, test.commandCount, commands_);
        test.invariants = copyAll(test.invariants, test.invariantCount, invariants_);
        test.labels = copyAll(test.labels, test.labelCount, labels_);
        if (!detail::hasMember(foreign, &WhittleTest::show) || !test.show)
            test.show = [](void*, std::uint32_t, std::uint32_t, const WhittleWriter*) {};
        const bool concurrent = detail::hasMember(foreign, &WhittleTest::concurrency) && test.concurrency &&
                                detail::hasMember(*test.concurrency, &WhittleConcurrency::advanceCall);
        test.concurrency = concurrent ? &concurrencies_.emplace_back(fullSizeCopy(*test.concurrency)) : nullptr;
        return test;
    }

    WhittleSuite suite_;
    Copies<WhittleTest> tests_;
    Copies<WhittleCommand> commands_;
    Copies<WhittleInvariant> invariants_;
    Copies<WhittleLabel> labels_;
    std::deque<WhittleConcurrency> concurrencies_;
};

const WhittlePlugin* findEntry(void* library, const std::filesystem::path& file)
{
    const std::optional<Elf64_Shdr> section = ElfFile(file).section(WHITTLE_TESTS_SECTION);
    link_map* loaded = nullptr;
    if (!section || dlinfo(library, RTLD_DI_LINKMAP, static_cast<void*>(&loaded)) != 0)
        return static_cast<const WhittlePlugin*>(dlsym(library, "whittlePlugin"));
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives addresses as integers
    return reinterpret_cast<const WhittlePlugin*>(loaded->l_addr + section->sh_addr);
}

} // namespace

const WhittleSuite& normaliseSuite(const WhittleSuite& foreign)
{
    static std::mutex mutex;
    // Never destroyed, because a thread may still use a suite while the process exits.
    static auto& copies = *new std::list<SuiteCopy>;
    const std::scoped_lock lock(mutex);
    return copies.emplace_back(foreign).suite();
}

void checkPluginFile(const std::filesystem::path& plugin)
{
    const std::string name = plugin.string();
    std::error_code problem;
    const std::filesystem::file_status status = std::filesystem::status(plugin, problem);
    if (!std::filesystem::exists(status))
        throw Error(name + ": no such file");
    if (!std::filesystem::is_regular_file(status))
        throw Error(name + ": is not a file, so it is no plugin");
    std::ifstream file(plugin, std::ios::binary);
    if (!file)
        throw Error(name + ": cannot be read: " + std::strerror(errno));
    std::string magic(4, '\0');
    if (!file.read(magic.data(), 4) || magic != "\177ELF")
        throw Error(name + ": is not a shared library or a program. Build a plugin with g++ -std=c++20 -shared -fPIC");
    ElfFile elf(plugin);
    if (!elf.isProgram())
        return;
    if (!elf.section(WHITTLE_TESTS_SECTION))
        throw Error(name + ": is a program with no WHITTLE_TESTS block in its own files, so it was not run");
    // The loader would ignore whittle-preload.so for these, and the program's own main() would run.
    constexpr auto changesUser = std::filesystem::perms::set_uid | std::filesystem::perms::set_gid;
    if (!isThisProgram(plugin) &&
        (!elf.hasSegment(PT_INTERP) || (status.permissions() & changesUser) != std::filesystem::perms::none))
        throw Error(name + ": is linked with -static, or is set-user-ID, so Whittle cannot run its tests");
}

bool isProgram(const std::filesystem::path& file)
{
    std::error_code missing;
    return std::filesystem::is_regular_file(file, missing) && ElfFile(file).isProgram();
}

bool isThisProgram(const std::filesystem::path& file)
{
    std::error_code missing;
    return std::filesystem::equivalent(file, "/proc/self/exe", missing);
}

const WhittleSuite& loadPlugin(const std::filesystem::path& plugin)
{
    checkPluginFile(plugin);
    const std::string name = plugin.string();
    const bool program = isProgram(plugin);
    if (program && !isThisProgram(plugin))
        throw Error(name + ": is a program, whose tests cannot be loaded into another process");
    void* library = dlopen(program ? nullptr : std::filesystem::absolute(plugin).c_str(), RTLD_NOW | RTLD_LOCAL);
    if (!library)
        throw Error(name + ": " + loadFailure(dlerror()));
    const WhittlePlugin* entry = findEntry(library, plugin);
    if (!entry)
        throw Error(name + ": is not a Whittle plugin: it has no WHITTLE_PLUGIN or WHITTLE_TESTS block");
    if (entry->version != WHITTLE_ABI_VERSION)
        throw Error(name + ": was built for version " + std::to_string(entry->version) +
                    " of the plugin interface, and this Whittle has version " + std::to_string(WHITTLE_ABI_VERSION) +
                    ". Rebuild it with this Whittle's headers");
    try {
        requireMember(*entry, &WhittlePlugin::load, "WhittlePlugin::load");
        const WhittleSuite* foreign = entry->load();
        if (!foreign)
            throw Error("gave no tests when it was loaded");
        const WhittleSuite& suite = normaliseSuite(*foreign);
        describeSuite(suite);
        return suite;
    } catch (const Error& mistake) {
        throw Error(name + ": " + mistake.what());
    }
}

std::vector<TestInfo> describeSuite(const WhittleSuite& suite)
{
    if (suite.error.size > 0)
        throw Error(textOf(suite.error));
    std::vector<TestInfo> tests;
    for (const WhittleTest* test : std::span(suite.tests, suite.testCount))
        checkDefinition(tests.emplace_back(describeTest(*test)));
    requireUniqueNames(tests, "", "test", &TestInfo::name);

    const std::vector<InstrumentedModule> instrumented = findInstrumentedModules();
    std::vector<std::string> scheduled;
    for (HookedModule& module : findHookedModules(hooks::NoteType::Threads))
        scheduled.push_back(std::move(module.path));
    for (TestInfo& test : tests) {
        test.instrumented = instrumented;
        test.scheduledModules = scheduled;
    }
    return tests;
}

} // namespace whittle::engine
