#pragma once

#include "spec/run/bindings.hpp"

namespace whittle::engine::spec {

/// Evaluates the expressions of one property or filter. A failure throws Halt, and `at` then tells where it was.
class Interpreter {
public:
    /// `at` is kept up to date with the position of each operation as it begins.
    Interpreter(const Bindings& bindings, std::size_t slotCount, Location& at)
        : bindings_(bindings), slots_(slotCount), at_(at)
    {
    }

    Datum& slot(std::size_t index) { return slots_[index]; }
    void clear();

    Datum evaluate(const Expr& expr);
    /// Gives the result of a call.
    Datum run(const Statement& statement);

private:
    /// A field that was read on the way to an object. Reading made a copy, so a change has to be put back.
    struct Path {
        Datum owner;
        const Expr* field;
        Datum value;
    };

    std::vector<Datum> operands(const Expr& expr);
    Datum apply(const Expr& expr, std::vector<Datum> values);
    Datum reach(const Expr& expr, std::vector<Path>& paths);
    Datum call(const Expr& expr);
    Datum comprehension(const Expr& expr);
    bool contains(const Datum& container, const Datum& item) const;
    void check(const Statement& statement);

    const Bindings& bindings_;
    std::vector<Datum> slots_;
    Location& at_;
};

} // namespace whittle::engine::spec
