#include "spec/config.hpp"

#include "core/error.hpp"
#include "core/text.hpp"
#include "report/files.hpp"
#include "spec/limits.hpp"
#include "spec/yaml.hpp"

#include <algorithm>
#include <cctype>

namespace whittle::engine::spec {

namespace {

namespace fs = std::filesystem;

Names levelNames()
{
    return {"basic", "enhanced", "full"};
}

/// The nearest `relative` in `folder` or above it, or empty.
fs::path findUpward(fs::path folder, const fs::path& relative)
{
    std::error_code ignored;
    for (folder = fs::absolute(folder).lexically_normal();; folder = folder.parent_path()) {
        if (fs::exists(folder / relative, ignored))
            return folder / relative;
        if (!folder.has_relative_path())
            return {};
    }
}

std::string lowered(std::string text)
{
    for (char& c : text)
        c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
    return text;
}

void readVerification(Config& config, const Yaml& yaml, const Node& verification)
{
    if (const Node* level = yaml.scalar(verification, "level")) {
        const Names names = levelNames();
        const auto found = std::ranges::find(names, lowered(level->text));
        if (found == names.end())
            yaml.problems().unknown(level->at, "level", level->text, names);
        else
            config.level = static_cast<Level>(found - names.begin());
    }
    if (const Node* flag = yaml.scalar(verification, "property_tests")) {
        const std::string text = lowered(flag->text);
        config.propertyTests = text == "true" || text == "yes" || text == "on";
        if (!*config.propertyTests && text != "false" && text != "no" && text != "off")
            yaml.problems().error(flag->at, "\"property_tests\" must be true or false, not " + cited(flag->text));
    }
}

std::string fileText(const Config& config)
{
    return config.file.empty() ? ".autospec/config.yml" : printable(config.file.string());
}

std::string levelText(const Config& config)
{
    return "verification.level is " + levelNames().at(static_cast<std::size_t>(config.level));
}

} // namespace

Config readConfig(const fs::path& spec)
{
    Config config;
    config.file = findUpward(fs::absolute(spec).parent_path(), ".autospec/config.yml");
    if (config.file.empty())
        return config;
    Problems problems(config.file);
    const Yaml yaml(readTextFile(config.file, limits::specBytes), problems);
    if (const Node* verification = yaml.map(yaml.root(), "verification"))
        readVerification(config, yaml, *verification);
    refuseErrors(std::move(problems).sorted());
    return config;
}

std::optional<std::string> whyNoProperties(const Config& config)
{
    if (config.propertyTests.value_or(config.level == Level::Full))
        return std::nullopt;
    if (config.propertyTests)
        return "No properties were run: verification.property_tests is false. Set it to true in " + fileText(config) +
               ", or pass --properties.";
    return "No properties were run: " + levelText(config) + ". Set it to full, or verification.property_tests to " +
           "true, in " + fileText(config) + ", or pass --properties.";
}

std::optional<std::string> whyNoGeneration(const Config& config)
{
    if (config.level != Level::Basic)
        return std::nullopt;
    return "No tests were generated: " + levelText(config) + ". Set it to enhanced or full in " + fileText(config) +
           ", or pass --framework.";
}

fs::path findSpec(const std::string& name)
{
    std::error_code ignored;
    const fs::path given = name;
    const bool isFolder = fs::is_directory(given, ignored);
    if (isFolder && fs::exists(given / "spec.yaml", ignored))
        return given / "spec.yaml";
    const bool bare = name.find('/') == std::string::npos && !name.ends_with(".yaml") && !name.ends_with(".yml");
    if (!bare || (!isFolder && fs::exists(given, ignored)))
        return isFolder ? given / "spec.yaml" : given;

    Names matches;
    for (const auto& entry : fs::directory_iterator(findUpward(".", "specs"), ignored)) {
        const std::string folder = entry.path().filename().string();
        if (folder.find(name) != std::string::npos && fs::exists(entry.path() / "spec.yaml", ignored))
            matches.push_back(fs::proximate(entry.path() / "spec.yaml").string());
    }
    std::ranges::sort(matches);
    if (matches.empty())
        throw Error(cited(name) + " is not a file, and nothing matches specs/*" + printable(name) + "*/spec.yaml");
    if (matches.size() > 1)
        throw Error(cited(name) + " matches several specs; name one of them: " + printable(joined(matches, ", ")));
    return matches.front();
}

} // namespace whittle::engine::spec
