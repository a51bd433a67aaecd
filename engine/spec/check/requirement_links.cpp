#include "spec/check/requirement_links.hpp"

#include <algorithm>
#include <set>

namespace whittle::engine::spec {

std::vector<Link> linksOf(const Spec& spec)
{
    const std::size_t taskCount = spec.tasks ? spec.tasks->size() : 0;
    std::map<std::string, Indices> tasksOfProperty;
    std::map<std::string, Indices> tasksOfRequirement;
    for (std::size_t i = 0; i < taskCount; ++i) {
        for (const Named& property : (*spec.tasks)[i].properties)
            tasksOfProperty[property.name].push_back(i);
        for (const Named& requirement : (*spec.tasks)[i].requirements)
            tasksOfRequirement[requirement.name].push_back(i);
    }
    std::map<std::string, Indices> propertiesOfRequirement;
    for (std::size_t i = 0; i < spec.properties.size(); ++i) {
        if (const std::optional<Named>& requirement = spec.properties[i].requirement)
            propertiesOfRequirement[requirement->name].push_back(i);
    }

    std::vector<Link> links;
    std::vector<bool> propertyShown(spec.properties.size());
    std::set<std::size_t> tasksShown;
    const auto add = [&](std::optional<std::size_t> requirement, std::optional<std::size_t> property) {
        std::set<std::size_t> tasks;
        if (requirement)
            std::ranges::copy(tasksOfRequirement[spec.requirements[*requirement].id],
                              std::inserter(tasks, tasks.end()));
        if (property) {
            std::ranges::copy(tasksOfProperty[spec.properties[*property].id], std::inserter(tasks, tasks.end()));
            propertyShown[*property] = true;
        }
        tasksShown.insert(tasks.begin(), tasks.end());
        links.push_back({requirement, property, {tasks.begin(), tasks.end()}});
    };
    for (std::size_t i = 0; i < spec.requirements.size(); ++i) {
        const Indices& properties = propertiesOfRequirement[spec.requirements[i].id];
        if (properties.empty())
            add(i, std::nullopt);
        for (const std::size_t property : properties)
            add(i, property);
    }
    for (std::size_t i = 0; i < spec.properties.size(); ++i) {
        if (!propertyShown[i])
            add(std::nullopt, i);
    }
    for (std::size_t i = 0; i < taskCount; ++i) {
        if (!tasksShown.contains(i))
            links.push_back({std::nullopt, std::nullopt, {i}});
    }
    return links;
}

const Requirement* requirementOf(const Spec& spec, const Property& property)
{
    if (!property.requirement)
        return nullptr;
    const auto found = std::ranges::find(spec.requirements, property.requirement->name, &Requirement::id);
    return found == spec.requirements.end() ? nullptr : &*found;
}

} // namespace whittle::engine::spec
