#include "core/fault.hpp"

#include "core/limits.hpp"

#include <algorithm>

namespace whittle::engine {

void merge(std::vector<FaultSite>& total, const std::vector<FaultSite>& part)
{
    // Most stacks differ in an offset, which is quick to compare.
    const auto sameFrame = [](const StackFrame& left, const StackFrame& right) {
        return left.offset == right.offset && left == right;
    };
    for (const FaultSite& site : part) {
        const auto known = std::ranges::find_if(total, [&](const FaultSite& other) {
            return std::ranges::equal(other.stack, site.stack, sameFrame) && other.function == site.function;
        });
        if (known != total.end()) {
            known->met += site.met;
            known->failed += site.failed;
        } else if (total.size() < limits::faultSites) {
            total.push_back(site);
        }
    }
}

} // namespace whittle::engine
