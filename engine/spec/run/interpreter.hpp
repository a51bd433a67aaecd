#pragma once

#include "spec/run/bindings.hpp"

namespace whittle::engine::spec {

/// Evaluates the expressions of one property or filter. The caller fills the slots of the inputs first.
/// A failure throws EvaluationFailure, and `at` then holds its position in the spec.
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
    /// Runs a statement. Returns the result if it is a call, and null otherwise.
    Datum run(const Statement& statement);

private:
    /// A field that was read to get an argument of a call.
    /// Reading it made a copy, so the copy must be written back if the call may change it.
    struct WriteBack {
        Datum owner;
        const Expr* field;
        Datum value;
    };

    std::vector<Datum> operands(const Expr& expr);
    Datum apply(const Expr& expr, std::vector<Datum> values);
    Datum evaluateArgument(const Expr& expr, std::vector<WriteBack>& writeBacks);
    Datum call(const Expr& expr);
    Datum comprehension(const Expr& expr);
    bool contains(const Datum& container, const Datum& item) const;
    void check(const Statement& statement);

    const Bindings& bindings_;
    std::vector<Datum> slots_;
    Location& at_;
};

} // namespace whittle::engine::spec
