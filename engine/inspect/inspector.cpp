#include "inspect/inspector.hpp"

#include "core/display/text.hpp"
#include "core/error.hpp"
#include "files/json.hpp"

#include <algorithm>
#include <fcntl.h>

namespace whittle::engine {
namespace {

Value objectForGdb(const ShownObject& object)
{
    std::vector<Value> path;
    path.reserve(object.path.size());
    for (const std::size_t index : object.path)
        path.push_back(Value::integer(index));
    return Value::record({{"address", Value::integer(object.address)},
                          {"size", Value::integer(object.byteCount)},
                          {"anchor", Value::integer(object.anchor)},
                          {"path", Value::list(std::move(path))}});
}

Fields queryForGdb(const ObjectQuery& query)
{
    std::vector<Value> shown;
    shown.reserve(query.shown.size());
    for (const ShownObject& object : query.shown)
        shown.push_back(objectForGdb(object));
    return {{"object", objectForGdb(query.object)},
            {"type", Value::string(printable(query.typeName))},
            {"owner", query.owner ? objectForGdb(*query.owner) : Value()},
            {"first", Value::boolean(query.isFirstOfState)},
            {"shown", Value::list(std::move(shown))},
            {"nodes", Value::integer(query.maxNodes)}};
}

/// A path goes in hexadecimal, because it need not be UTF-8.
Value modulesForGdb(const std::vector<LoadedModule>& modules)
{
    std::vector<Value> items;
    items.reserve(modules.size());
    for (const LoadedModule& module : modules)
        items.push_back(Value::list(
            {Value::string(hexOf(module.file.string())), Value::integer(module.start), Value::integer(module.end)}));
    return Value::list(std::move(items));
}

} // namespace

void Inspector::beginTrace()
{
    process_ = 0;
    problem_.clear();
}

void Inspector::openProcess(int process)
{
    memory_ = Descriptor(open(("/proc/" + std::to_string(process) + "/mem").c_str(), O_RDONLY | O_CLOEXEC));
    if (memory_.get() < 0)
        throw Error("this system does not let its memory be read: " + std::generic_category().message(errno));
    std::vector<LoadedModule> modules = loadedModules(process);
    // What gdb knows is of no use after a rebuild, or if the same files lie at other addresses.
    if (!std::ranges::all_of(modules_, [&](const LoadedModule& old) { return std::ranges::count(modules, old) > 0; }))
        gdb_.reset();
    modules_ = std::move(modules);
    process_ = process;
}

Value Inspector::read(const ObjectQuery& query, const std::stop_token& stop)
{
    try {
        if (problem_.empty()) {
            Fields fields = queryForGdb(query);
            if (query.process != process_) {
                openProcess(query.process);
                fields.push_back({"modules", modulesForGdb(modules_)});
            }
            if (!gdb_)
                gdb_.emplace();
            return parseJson(
                gdb_->ask(jsonText(Value::record(std::move(fields)), Layout::OneLine) + '\n', memory_, stop));
        }
    } catch (const Error& error) {
        gdb_.reset();
        problem_ = error.what();
    }
    return Value::textual(Value::Kind::Opaque, query.typeName + ": " + problem_);
}

} // namespace whittle::engine
