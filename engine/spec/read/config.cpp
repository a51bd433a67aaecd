#include "spec/read/config.hpp"

#include "core/display/text.hpp"
#include "files/documents.hpp"
#include "spec/limits.hpp"
#include "spec/read/find_files.hpp"
#include "spec/read/yaml.hpp"

#include <algorithm>
#include <cctype>

namespace whittle::engine::spec {

namespace {

namespace fs = std::filesystem;

Names levelNames()
{
    return {"basic", "enhanced", "full"};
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
            yaml.problems().error(flag->at,
                                  "\"property_tests\" must be true or false, not " + quotedForMessage(flag->text));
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
    throwIfErrors(std::move(problems).sorted());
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

} // namespace whittle::engine::spec
