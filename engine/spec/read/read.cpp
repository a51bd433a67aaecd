#include "spec/read/read.hpp"

#include "core/display/text.hpp"
#include "files/documents.hpp"
#include "spec/check/check.hpp"
#include "spec/limits.hpp"
#include "spec/read/read_generators.hpp"

#include <algorithm>
#include <unordered_map>

namespace whittle::engine::spec {

namespace {

/// Holds the ids of one kind of entry, such as requirements. It reports duplicates and links to unknown ids.
class Ids {
public:
    explicit Ids(std::string what) : what_(std::move(what)) {}

    template <class Entries>
    Ids(std::string what, const Entries& entries) : Ids(std::move(what))
    {
        for (const auto& entry : entries)
            insert({entry.id, entry.at});
    }

    Named read(const Yaml& yaml, const Node& entry)
    {
        const Node* node = yaml.required(entry, "id", "a " + what_);
        if (!node)
            return {"", entry.at};
        Named id{node->text, node->at};
        if (!insert(id))
            yaml.problems().error(id.at, "duplicate " + what_ + " id " + quotedForMessage(id.name) +
                                             "; it is already on line " + std::to_string(lines_[id.name]));
        return id;
    }

    Named link(const Node& node, Problems& problems) const
    {
        if (!lines_.contains(node.text))
            problems.unknown(node.at, what_, node.text, names_);
        return {node.text, node.at};
    }

private:
    bool insert(const Named& id)
    {
        names_.push_back(id.name);
        return lines_.try_emplace(id.name, id.at.line).second;
    }

    std::string what_;
    std::unordered_map<std::string, std::uint32_t> lines_;
    Names names_;
};

std::string readFeature(const Yaml& yaml, const std::filesystem::path& file)
{
    const Node* feature = yaml.root().find("feature");
    if (feature && feature->kind != Node::Kind::Map)
        return yaml.text(yaml.root(), "feature");
    for (const char* key : {"name", "branch"}) {
        if (const Node* name = feature ? feature->find(key) : nullptr; name && !name->text.empty())
            return name->text;
    }
    return (file.stem() == "spec" ? std::filesystem::absolute(file).parent_path().filename() : file.stem()).string();
}

void readBody(Property& property, const Yaml& yaml, const Node& entry, const GeneratorReader& generators)
{
    Problems& problems = yaml.problems();
    const Node* text = yaml.required(entry, "property", "a property");
    const std::optional<Snippet> snippet = text ? readSnippet(yaml, *text) : std::nullopt;
    if (!snippet)
        return;
    Body body = parseBody(*snippet, problems);
    property.source = snippet->text;
    property.statements = std::move(body.statements);
    property.unparsed = std::move(body.unparsed);

    const Node* overrides = yaml.map(entry, "generators");
    Names variables;
    for (const auto& [binder, firstStatement] : body.binders) {
        const auto& [name, at] = binder.variable;
        if (std::ranges::find(variables, name) != variables.end())
            problems.error(at, "this property already has a variable " + quotedForMessage(name));
        variables.push_back(name);
        const Node* node = overrides ? overrides->find(name) : nullptr;
        property.variables.push_back({.name = name,
                                      .at = at,
                                      .generator = node ? generators.read(*node) : generators.read(binder.generator),
                                      .firstStatement = firstStatement});
    }
    for (std::size_t i = 0; overrides && i < overrides->keys.size(); ++i) {
        const Node& key = *overrides->keys[i];
        if (std::ranges::find(variables, key.text) == variables.end() &&
            property.unparsed.find(key.text) == std::string::npos)
            problems.unknown(key.at, "variable", key.text, variables);
        else if (overrides->items[i]->kind == Node::Kind::Null)
            problems.warn(key.at, "the key " + quotedForMessage(key.text) + " has no effect; it has no value");
    }
}

void readProperties(Spec& spec, const Yaml& yaml, const GeneratorReader& generators)
{
    const Ids requirements("requirement", spec.requirements);
    Ids ids("property");
    for (const Node* entry : yaml.maps(yaml.root(), "properties")) {
        Property& property = spec.properties.emplace_back();
        const Named id = ids.read(yaml, *entry);
        property.id = id.name;
        property.at = id.at;
        if (yaml.required(*entry, "name", "a property"))
            property.name = yaml.text(*entry, "name");
        yaml.warnOfMisspeltKeys(*entry, {"description", "ears_ref", "generators", "test_framework"});
        property.description = yaml.text(*entry, "description");
        if (const Node* link = yaml.scalar(*entry, "ears_ref"); link && !link->text.empty())
            property.requirement = requirements.link(*link, yaml.problems());
        if (const Node* framework = yaml.scalar(*entry, "test_framework"); framework && !framework->text.empty()) {
            property.framework = frameworkNamed(framework->text);
            if (!property.framework) {
                property.otherFramework = {framework->text, framework->at};
                yaml.problems().warn(framework->at, otherFrameworkMessage(framework->text));
            }
        }
        readBody(property, yaml, *entry, generators);
    }
}

std::vector<Named> readLinks(const Yaml& yaml, const Node& verification, std::string_view key, const Ids& ids)
{
    std::vector<Named> links;
    const Node* node = verification.find(key);
    if (node && node->kind == Node::Kind::Scalar)
        return {ids.link(*node, yaml.problems())};
    if (!yaml.expect(node, Node::Kind::List, quotedForMessage(key)))
        return links;
    for (const NodePtr& item : node->items) {
        if (yaml.expect(item.get(), Node::Kind::Scalar, "each entry of " + quotedForMessage(key)))
            links.push_back(ids.link(*item, yaml.problems()));
    }
    return links;
}

std::vector<Task> readTasks(const Yaml& yaml, const Spec& spec)
{
    // Beside `phases`, autospec keeps facts about the file in a map named `tasks`.
    const Node* top = yaml.root().find("tasks");
    std::vector<const Node*> entries;
    if (top && !(top->kind == Node::Kind::Map && yaml.root().find("phases")))
        entries = yaml.maps(yaml.root(), "tasks");
    for (const Node* phase : yaml.maps(yaml.root(), "phases"))
        std::ranges::copy(yaml.maps(*phase, "tasks"), std::back_inserter(entries));

    const Ids properties("property", spec.properties);
    const Ids requirements("requirement", spec.requirements);
    Ids ids("task");
    std::vector<Task> tasks;
    for (const Node* entry : entries) {
        Task& task = tasks.emplace_back();
        task.id = ids.read(yaml, *entry).name;
        task.title = yaml.text(*entry, "title");
        if (const Node* verification = yaml.map(*entry, "verification")) {
            yaml.warnOfMisspeltKeys(*verification, {"addresses_requirements", "properties"});
            task.properties = readLinks(yaml, *verification, "properties", properties);
            task.requirements = readLinks(yaml, *verification, "addresses_requirements", requirements);
        }
    }
    return tasks;
}

} // namespace

Spec parseSpec(std::string_view text, const std::filesystem::path& file, const Catalog* catalog)
{
    Problems problems(file);
    const Yaml yaml(text, problems);
    Spec spec;
    spec.file = file;
    spec.feature = readFeature(yaml, file);
    if (yaml.root().keys.empty() && problems.empty())
        problems.error({}, "the file is empty; a spec has at least \"feature\"");
    yaml.warnOfMisspeltKeys(yaml.root(), {"ears_requirements", "generators", "properties"});

    Ids ids("requirement");
    for (const Node* entry : yaml.maps(yaml.root(), "ears_requirements")) {
        Named id = ids.read(yaml, *entry);
        const bool hasText = yaml.required(*entry, "text", "a requirement") != nullptr;
        spec.requirements.push_back({std::move(id.name), id.at, hasText ? yaml.text(*entry, "text") : ""});
    }

    const Node* named = yaml.map(yaml.root(), "generators");
    const GeneratorReader generators(yaml, named);
    for (std::size_t i = 0; named && i < named->keys.size(); ++i) {
        const Node& key = *named->keys[i];
        if (!isGeneratorName(key.text))
            problems.error(key.at,
                           quotedForMessage(key.text) + " cannot be a generator's name: use letters, digits and \"_\"");
        spec.generators[key.text] = generators.read(*named->items[i]);
    }
    readProperties(spec, yaml, generators);

    check(spec, catalog, problems);
    spec.problems = std::move(problems).sorted();
    return spec;
}

Spec readSpec(const std::filesystem::path& file, const Catalog* catalog)
{
    return parseSpec(readTextFile(file, limits::specBytes), file, catalog);
}

Spec readSpecWithTasks(const std::filesystem::path& file, const Catalog* catalog)
{
    Spec spec = readSpec(file, catalog);
    const std::filesystem::path tasksFile = file.parent_path() / "tasks.yaml";
    std::error_code ignored;
    // A spec that could not be parsed has no ids, and every link would seem broken.
    const bool unparsed = !spec.valid() && spec.properties.empty() && spec.requirements.empty();
    if (unparsed || !std::filesystem::exists(tasksFile, ignored))
        return spec;
    Problems problems(tasksFile);
    spec.tasks = readTasks(Yaml(readTextFile(tasksFile, limits::specBytes), problems), spec);
    std::ranges::move(std::move(problems).sorted(), std::back_inserter(spec.problems));
    return spec;
}

std::string otherFrameworkMessage(std::string_view name)
{
    return "Whittle generates no tests for the framework " + quotedForMessage(name) +
           "; use --framework, or name one of " + joined(Names(frameworkNames.begin(), frameworkNames.end()), ", ");
}

std::optional<Framework> frameworkNamed(std::string_view name)
{
    const auto* const found = std::ranges::find(frameworkNames, name);
    if (found == frameworkNames.end())
        return std::nullopt;
    return static_cast<Framework>(found - frameworkNames.begin());
}

} // namespace whittle::engine::spec
