package subject

// The operators and built-in functions of Whittle's property language. A mistake panics, which fails the property.

import (
	"fmt"
	"math"
	"math/big"
	"sort"
	"strings"
)

type whittleRuntime struct{}

var wt whittleRuntime

func (whittleRuntime) Truth(value any) bool {
	return value.(bool)
}

func (whittleRuntime) Assert(holds any, statement string) {
	if !wt.Truth(holds) {
		panic(statement + " does not hold")
	}
}

func (whittleRuntime) AssertSame(actual, expected any) {
	if !wt.Same(actual, expected) {
		panic("expected " + whittleText(expected) + ", got " + whittleText(actual))
	}
}

func whittleItems(sequence any) []any {
	text, isText := sequence.(string)
	if !isText {
		return sequence.([]any)
	}
	items := []any{}
	for _, character := range text {
		items = append(items, string(character))
	}
	return items
}

func whittleInteger(value any) (int64, bool) {
	if literal, ok := value.(int); ok {
		return int64(literal), true
	}
	integer, ok := value.(int64)
	return integer, ok
}

func whittleFloat(value any) float64 {
	if integer, ok := whittleInteger(value); ok {
		return float64(integer)
	}
	return value.(float64)
}

func (whittleRuntime) At(sequence, index any) any {
	items := whittleItems(sequence)
	position, ok := whittleInteger(index)
	if !ok {
		panic("an index must be an integer")
	}
	if position < 0 {
		position += int64(len(items))
	}
	return items[position]
}

func (whittleRuntime) IsIn(item, container any) bool {
	if text, ok := container.(string); ok {
		return strings.Contains(text, item.(string))
	}
	return wt.Any(wt.Each(container, nil, func(other any) any { return wt.Same(item, other) }))
}

// Compute does arithmetic. Two integers give an integer: a quotient is rounded toward zero, and overflow panics.
func (whittleRuntime) Compute(left any, sign string, right any) any {
	if text, ok := left.(string); ok && sign == "+" {
		return text + right.(string)
	}
	if items, ok := left.([]any); ok && sign == "+" {
		return append(append([]any{}, items...), right.([]any)...)
	}
	x, y := whittleFloat(left), whittleFloat(right)
	if y == 0 && (sign == "/" || sign == "%") {
		panic("division by zero")
	}
	a, leftWhole := whittleInteger(left)
	b, rightWhole := whittleInteger(right)
	if !leftWhole || !rightWhole {
		return map[string]float64{"+": x + y, "-": x - y, "*": x * y, "/": x / y, "%": math.Mod(x, y)}[sign]
	}
	z := new(big.Int)
	operations := map[string]func(a, b *big.Int) *big.Int{"+": z.Add, "-": z.Sub, "*": z.Mul, "/": z.Quo, "%": z.Rem}
	if !operations[sign](big.NewInt(a), big.NewInt(b)).IsInt64() {
		panic(fmt.Sprint(a, " ", sign, " ", b, " overflows"))
	}
	return z.Int64()
}

func (whittleRuntime) Negate(value any) any {
	return wt.Compute(0, "-", value)
}

func whittleLess(left, right any) bool {
	if text, ok := left.(string); ok {
		return text < right.(string)
	}
	a, leftWhole := whittleInteger(left)
	if b, rightWhole := whittleInteger(right); leftWhole && rightWhole {
		return a < b
	}
	return whittleFloat(left) < whittleFloat(right)
}

// Ordered takes values with a relation between each two, such as 0, "<=", x, "<", 5.
func (whittleRuntime) Ordered(chain ...any) bool {
	for i := 1; i < len(chain); i += 2 {
		low, relation, high := chain[i-1], chain[i].(string), chain[i+1]
		if relation[0] == '>' {
			low, high = high, low
		}
		if !whittleLess(low, high) && !(len(relation) == 2 && wt.Same(low, high)) {
			return false
		}
	}
	return true
}

func (whittleRuntime) Each(sequence any, condition func(any) bool, element func(any) any) any {
	made := []any{}
	for _, item := range whittleItems(sequence) {
		if condition == nil || condition(item) {
			made = append(made, element(item))
		}
	}
	return made
}

func (whittleRuntime) EachFlat(sequence any, condition func(any) bool, elements func(any) any) any {
	made := []any{}
	for _, part := range whittleItems(wt.Each(sequence, condition, elements)) {
		made = append(made, whittleItems(part)...)
	}
	return made
}

func (whittleRuntime) Len(sequence any) any {
	return int64(len(whittleItems(sequence)))
}

func (whittleRuntime) Sum(numbers any) any {
	var total any = int64(0)
	for _, number := range whittleItems(numbers) {
		total = wt.Compute(total, "+", number)
	}
	return total
}

func (whittleRuntime) Sorted(sequence any) any {
	items := append([]any{}, whittleItems(sequence)...)
	sort.SliceStable(items, func(i, j int) bool { return whittleLess(items[i], items[j]) })
	return items
}

func whittleCandidates(arguments []any) any {
	if len(arguments) == 1 {
		return wt.Sorted(arguments[0])
	}
	return wt.Sorted(arguments)
}

func (whittleRuntime) Min(arguments ...any) any {
	return wt.At(whittleCandidates(arguments), 0)
}

func (whittleRuntime) Max(arguments ...any) any {
	return wt.At(whittleCandidates(arguments), -1)
}

func (whittleRuntime) Abs(value any) any {
	if whittleLess(value, 0) {
		return wt.Negate(value)
	}
	return value
}

func whittleHolds(values any, wanted bool) bool {
	for _, value := range whittleItems(values) {
		if wt.Truth(value) == wanted {
			return true
		}
	}
	return false
}

func (whittleRuntime) All(values any) bool {
	return !whittleHolds(values, false)
}

func (whittleRuntime) Any(values any) bool {
	return whittleHolds(values, true)
}

func (whittleRuntime) Approx(left, right any, tolerance ...any) bool {
	x, y := whittleFloat(left), whittleFloat(right)
	allowed := 1e-9 * math.Max(1, math.Max(math.Abs(x), math.Abs(y)))
	if len(tolerance) > 0 {
		allowed = whittleFloat(tolerance[0])
	}
	return x == y || (!math.IsInf(x-y, 0) && math.Abs(x-y) <= allowed)
}
