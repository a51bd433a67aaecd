#pragma once

#include "spec/run/bindings.hpp"

namespace whittle::engine::spec {

/// Makes values from a spec's generators, in two steps.
/// `draw` gives plain data, in which a record is the list of its fields. `build` turns that data into objects.
/// A constructor or setter that fails therefore does so in a complete case, which can be shrunk.
class ValueGenerator {
public:
    /// `at` is kept up to date with the position of whatever may throw EvaluationFailure.
    ValueGenerator(const Spec& spec, const Bindings& bindings, Location& at) : spec_(spec), bindings_(bindings), at_(at)
    {
    }

    /// Returns nothing if a filter rejected too many values.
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
