package subject

// The generators of a Whittle spec, on gopter.

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/gen"
	"github.com/leanovate/gopter/prop"
)

// whittleSource draws plain data and builds a value from it, because gopter does not shrink through Map.
type whittleSource struct {
	gen   gopter.Gen
	build func(drawn any) any
}

type whittleField struct {
	name   string
	source whittleSource
}

// ForAll calls body, which takes one argument for each source, and fails the test if it panics.
func (whittleRuntime) ForAll(t *testing.T, examples int, body any, sources ...whittleSource) {
	inputs := whittleTuple(sources)
	check := func(drawn any) (failure string) {
		defer func() {
			if cause := recover(); cause != nil {
				failure = fmt.Sprint(cause)
				defer func() { _ = recover() }()
				failure += ", with inputs " + whittleText(inputs.build(drawn))
			}
		}()
		wt.Call(body, inputs.build(drawn).([]any)...)
		return ""
	}
	parameters := gopter.DefaultTestParameters()
	parameters.MinSuccessfulTests = examples
	properties := gopter.NewProperties(parameters)
	properties.Property(t.Name(), prop.ForAll(check, inputs.gen))
	properties.TestingRun(t)
}

func whittleTuple(sources []whittleSource) whittleSource {
	gens := make([]gopter.Gen, len(sources))
	for i, source := range sources {
		gens[i] = source.gen
	}
	return whittleSource{gopter.CombineGens(gens...), func(drawn any) any {
		values := make([]any, len(sources))
		for i, source := range sources {
			values[i] = source.build(drawn.([]any)[i])
		}
		return values
	}}
}

func whittlePlain(plain gopter.Gen) whittleSource {
	return whittleSource{plain, func(drawn any) any { return drawn }}
}

func (source whittleSource) mapped(change func(parts []any) any) whittleSource {
	return whittleSource{source.gen, func(drawn any) any { return change(source.build(drawn).([]any)) }}
}

func (whittleRuntime) Bool() whittleSource {
	return whittlePlain(gen.Bool())
}

func (whittleRuntime) Int(min, max int64) whittleSource {
	return whittlePlain(gen.Int64Range(min, max))
}

func (whittleRuntime) Float(min, max float64) whittleSource {
	return whittlePlain(gen.Float64Range(min, max))
}

func (whittleRuntime) List(element whittleSource, min, max int) whittleSource {
	draw := func(parameters *gopter.GenParameters) *gopter.GenResult {
		items := make([]any, min+parameters.Rng.Intn(max-min+1))
		last := gopter.NewEmptyResult(reflect.TypeOf(items))
		for i := range items {
			var ok bool
			last = element.gen(parameters)
			if items[i], ok = last.Retrieve(); !ok {
				return gopter.NewEmptyResult(reflect.TypeOf(items))
			}
		}
		result := gopter.NewGenResult(items, gen.SliceShrinker(last.Shrinker))
		result.Sieve = func(shrunk any) bool {
			for _, item := range shrunk.([]any) {
				if last.Sieve != nil && !last.Sieve(item) {
					return false
				}
			}
			return len(shrunk.([]any)) >= min
		}
		return result
	}
	return whittleSource{draw, func(drawn any) any { return wt.Each(drawn, nil, element.build) }}
}

func (whittleRuntime) Optional(value whittleSource) whittleSource {
	return wt.List(value, 0, 1).mapped(func(parts []any) any { return append(parts, nil)[0] })
}

func whittleTextOf(alphabet string, min, max int) whittleSource {
	return wt.List(wt.Int(0, int64(len(alphabet)-1)), min, max).mapped(func(positions []any) any {
		var text strings.Builder
		for _, position := range positions {
			text.WriteByte(alphabet[position.(int64)])
		}
		return text.String()
	})
}

func whittleFormatted(format string, parts ...whittleSource) whittleSource {
	return whittleTuple(parts).mapped(func(texts []any) any { return fmt.Sprintf(format, texts...) })
}

const (
	whittleLower  = "abcdefghijklmnopqrstuvwxyz"
	whittleDigits = "0123456789"
)

func (whittleRuntime) Text(min, max int) whittleSource {
	signs := " !\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~"
	return whittleTextOf(strings.ToUpper(whittleLower)+whittleLower+whittleDigits+signs, min, max)
}

func (whittleRuntime) UUID() whittleSource {
	hex := func(length int) whittleSource { return whittleTextOf(whittleDigits+"abcdef", length, length) }
	return whittleFormatted("%s-%s-4%s-%s%s-%s", hex(8), hex(4), hex(3), whittleTextOf("89ab", 1, 1), hex(3), hex(12))
}

func (whittleRuntime) Email() whittleSource {
	name := func(max int) whittleSource { return whittleTextOf(whittleLower+whittleDigits, 1, max) }
	return whittleFormatted("%s@%s.%s", name(12), name(10), whittleTextOf(whittleLower, 2, 3))
}

func (whittleRuntime) Filter(base whittleSource, holds func(value any) bool) whittleSource {
	accepts := func(drawn any) bool { return holds(base.build(drawn)) }
	return whittleSource{gen.RetryUntil(base.gen, accepts, 1000), base.build}
}

// Record fills new values of the type that example points to, through exported fields or Set methods.
func (whittleRuntime) Record(example any, fields ...whittleField) whittleSource {
	sources := make([]whittleSource, len(fields))
	for i, field := range fields {
		sources[i] = field.source
	}
	return whittleTuple(sources).mapped(func(values []any) any {
		record := reflect.New(reflect.TypeOf(example).Elem()).Interface()
		for i, field := range fields {
			if target := whittleFieldOf(record, field.name); target.IsValid() {
				target.Set(whittleConvert(values[i], target.Type()))
			} else {
				wt.Method(record, "set_"+field.name, values[i])
			}
		}
		return record
	})
}
