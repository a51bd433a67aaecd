#include "cli/spec_input.hpp"

#include "cli/options.hpp"
#include "spec/read/find_files.hpp"
#include "spec/read/read.hpp"
#include "spec/run/suite.hpp"

namespace whittle::cli {

using namespace engine;

std::vector<Option> SpecInput::options(std::string pluginHelp)
{
    return {{"SPEC", "", "A spec.yaml, or a feature's name for specs/*NAME*/spec.yaml", into(name), Occurs::Once},
            {"--plugin", "PLUGIN", std::move(pluginHelp), into(plugin)}};
}

std::filesystem::path SpecInput::file() const
{
    return spec::findSpec(name);
}

spec::Spec SpecInput::read(const Settings& settings) const
{
    const std::filesystem::path path = file();
    if (plugin.empty())
        return spec::readSpecWithTasks(path, nullptr);
    const spec::Catalog catalog = spec::catalogOf(plugin, settings);
    return spec::readSpecWithTasks(path, &catalog);
}

} // namespace whittle::cli
