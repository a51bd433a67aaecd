#pragma once

#include "spec/run/bindings.hpp"

namespace whittle::engine::spec {

/// Makes values from a spec's generators. Drawing gives plain data, with a record as the list of its fields, and
/// building turns that into objects: so a constructor or setter that fails does so in a whole case, which can shrink.
class Drawer {
public:
    /// `at` is kept up to date with the position of whatever may throw Halt.
    Drawer(const Spec& spec, const Bindings& bindings, Location& at) : spec_(spec), bindings_(bindings), at_(at) {}

    /// Absent when a filter gave up.
    std::optional<Datum> draw(const Generator& generator, const WhittleDraws& draws) const;
    Datum build(const Generator& generator, const Datum& drawn) const;

private:
    std::optional<Datum> drawParts(const Generator& generator, const WhittleDraws& draws) const;
    std::optional<Datum> drawFiltered(const Generator& generator, const WhittleDraws& draws) const;

    const Spec& spec_;
    const Bindings& bindings_;
    Location& at_;
};

} // namespace whittle::engine::spec
