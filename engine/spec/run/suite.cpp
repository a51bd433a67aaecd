#include "spec/run/suite.hpp"

#include "campaign/campaign.hpp"
#include "core/error.hpp"
#include "spec/limits.hpp"
#include "spec/read/read.hpp"
#include "spec/run/example_runner.hpp"

#include <whittle/sdk/storage.hpp>

#include <deque>

namespace whittle::engine::spec {

namespace {

using detail::abiText;

ExampleRunner& runnerOf(void* instance)
{
    return *static_cast<ExampleRunner*>(instance);
}

/// Presents a property as a WhittleTest. Its variables are the givens, and each statement is a command.
class PropertyTest {
public:
    PropertyTest(const Spec& spec, const Property& property, const Bindings& bindings)
        : spec_(spec), property_(property), bindings_(bindings)
    {
        for (const Variable& variable : property.variables)
            givens_.push_back(abiText(variable.name));
        for (const Statement& statement : property.statements) {
            // Commands are named by position, so that a saved failure still replays after a statement is reworded.
            const std::string& name = names_.emplace_back("statement " + std::to_string(names_.size() + 1));
            const std::uint32_t flags = statement.kind == Statement::Kind::Assert ? WHITTLE_COMMAND_CHECKED : 0;
            const WhittlePlace place{abiText(spec.file.native()), statement.at.line};
            commands_.push_back({.size = sizeof(WhittleCommand),
                                 .name = abiText(name),
                                 .arguments = nullptr,
                                 .argumentCount = 0,
                                 .weight = 1,
                                 .flags = flags,
                                 .place = place,
                                 .code = {},
                                 .thread = 0,
                                 .faults = 0});
            addresses_.push_back(&commands_.back());
        }
        table.size = sizeof table;
        table.self = this;
        table.name = abiText(property.id);
        table.flags = WHITTLE_TEST_SCRIPTED;
        table.givens = givens_.data();
        table.givenCount = givens_.size();
        table.commands = addresses_.data();
        table.commandCount = addresses_.size();
        table.runs = defaults::examples;
        table.minCommands = table.maxCommands = -1;

        table.create = [](void* self, const WhittleHost* host) -> void* {
            const auto& test = *static_cast<const PropertyTest*>(self);
            try {
                return new ExampleRunner(test.spec_, test.property_, test.bindings_, *host);
            } catch (const std::exception&) {
                return nullptr;
            }
        };
        table.destroy = [](void* instance) { delete &runnerOf(instance); };
        table.draw = [](void* instance) { return runnerOf(instance).draw(); };
        table.start = [](void* instance, std::uint32_t mode) { return runnerOf(instance).start(mode); };
        table.weigh = [](void*, std::uint32_t, double* weight) -> int {
            *weight = 1;
            return WHITTLE_OK;
        };
        table.prepare = table.checkInvariant = table.inState = [](void*, std::uint32_t) -> int { return WHITTLE_OK; };
        table.execute = [](void* instance, const WhittleStep* step) { return runnerOf(instance).execute(*step); };
        table.finish = [](void*) -> int { return WHITTLE_OK; };
        table.stop = [](void* instance) { return runnerOf(instance).stop(); };
        table.show = [](void* instance, std::uint32_t what, std::uint32_t command, const WhittleWriter* out) {
            runnerOf(instance).show(what, command, *out);
        };
    }
    PropertyTest(const PropertyTest&) = delete;
    PropertyTest& operator=(const PropertyTest&) = delete;

    WhittleTest table{};

private:
    const Spec& spec_;
    const Property& property_;
    const Bindings& bindings_;
    std::vector<WhittleText> givens_;
    std::deque<std::string> names_;
    std::deque<WhittleCommand> commands_;
    std::vector<const WhittleCommand*> addresses_;
};

class SpecSuite {
public:
    SpecSuite(const WhittleSuite& plugin, const Subject& subject) : bindings_(plugin)
    {
        spec_ = readSpec(subject.spec, &bindings_.catalog());
        throwIfErrors(spec_.problems);
        for (const Property& property : spec_.properties)
            addresses_.push_back(&tests_.emplace_back(spec_, property, bindings_).table);
        table = {.size = sizeof table,
                 .error = {},
                 .tests = addresses_.data(),
                 .testCount = addresses_.size(),
                 .self = nullptr,
                 .extension = [](void*, WhittleText) -> const void* { return nullptr; }};
    }

    WhittleSuite table{};

private:
    Bindings bindings_;

    Spec spec_;
    std::deque<PropertyTest> tests_;
    std::vector<const WhittleTest*> addresses_;
};

} // namespace

std::shared_ptr<const WhittleSuite> suiteOf(const WhittleSuite& plugin, const Subject& subject)
{
    const auto suite = std::make_shared<SpecSuite>(plugin, subject);
    return {suite, &suite->table};
}

SpecSupport support()
{
    return {.makeSuite = &suiteOf,
            .describeCatalog = [](const WhittleSuite& plugin) { return catalogJson(Bindings(plugin).catalog()); }};
}

Catalog catalogOf(const std::filesystem::path& plugin, const Settings& settings, const std::stop_token& stop)
{
    const std::optional<std::string> json = Campaign({.plugin = plugin}, settings, support()).catalog(stop);
    if (!json)
        throw Error("stopped before the plugin had loaded");
    return parseCatalogJson(*json);
}

} // namespace whittle::engine::spec
