package subject

// Passes values between a Whittle property and the package under test. In a property a value is nil, a bool, an
// int64, a float64, a string, an []any, or a pointer to a struct.

import (
	"fmt"
	"reflect"
	"strings"
	"unsafe"
)

func whittleValue(value reflect.Value) any {
	switch kind := value.Kind(); {
	case !value.IsValid():
		return nil
	case value.CanInt():
		return value.Int()
	case value.CanUint():
		return int64(value.Uint())
	case value.CanFloat():
		return value.Float()
	case kind == reflect.Bool:
		return value.Bool()
	case kind == reflect.String:
		return value.String()
	case kind == reflect.Pointer || kind == reflect.Interface:
		return whittleValue(value.Elem())
	case kind == reflect.Slice || kind == reflect.Array:
		items := make([]any, value.Len())
		for i := range items {
			items[i] = whittleValue(value.Index(i))
		}
		return items
	case kind == reflect.Struct:
		return whittleAddressable(value).Addr().Interface()
	}
	return value.Interface()
}

func whittleAddressable(value reflect.Value) reflect.Value {
	if value.CanAddr() {
		return value
	}
	held := reflect.New(value.Type()).Elem()
	held.Set(value)
	return held
}

// whittleOpened gives a field of an addressable struct, even one that is not exported.
func whittleOpened(record reflect.Value, index int) reflect.Value {
	field := record.Field(index)
	return reflect.NewAt(field.Type(), unsafe.Pointer(field.UnsafeAddr())).Elem()
}

func whittleConvert(value any, to reflect.Type) reflect.Value {
	from, converted := reflect.ValueOf(value), reflect.New(to).Elem()
	switch {
	case value == nil && (to.Kind() == reflect.Pointer || to.Kind() == reflect.Interface):
	case from.Type().AssignableTo(to):
		converted.Set(from)
	case to.Kind() == reflect.Pointer:
		converted.Set(whittleConvert(value, to.Elem()).Addr())
	case to.Kind() == reflect.Slice:
		for _, item := range value.([]any) {
			converted.Set(reflect.Append(converted, whittleConvert(item, to.Elem())))
		}
	case to.Kind() == reflect.Struct:
		converted.Set(whittleCloned(from.Elem()))
	default:
		converted.Set(from.Convert(to))
		if !converted.CanFloat() && !wt.Same(converted.Interface(), value) {
			panic(fmt.Sprintf("%v does not fit in %v", value, to))
		}
	}
	return converted
}

func whittleCloned(value reflect.Value) reflect.Value {
	clone := reflect.New(value.Type()).Elem()
	clone.Set(value)
	switch kind := value.Kind(); {
	case kind == reflect.Struct:
		for i := 0; i < clone.NumField(); i++ {
			whittleOpened(clone, i).Set(whittleCloned(whittleOpened(clone, i)))
		}
	case value.IsZero():
	case kind == reflect.Pointer:
		clone.Set(whittleCloned(value.Elem()).Addr())
	case kind == reflect.Interface:
		clone.Set(whittleCloned(value.Elem()))
	case kind == reflect.Slice || kind == reflect.Array:
		if kind == reflect.Slice {
			clone.Set(reflect.MakeSlice(value.Type(), value.Len(), value.Len()))
		}
		for i := 0; i < value.Len(); i++ {
			clone.Index(i).Set(whittleCloned(value.Index(i)))
		}
	case kind == reflect.Map:
		clone.Set(reflect.MakeMap(value.Type()))
		for _, key := range value.MapKeys() {
			clone.SetMapIndex(key, whittleCloned(value.MapIndex(key)))
		}
	}
	return clone
}

// Copy gives what let binds: later changes to the original do not reach it.
func (whittleRuntime) Copy(value any) any {
	return whittleCloned(reflect.ValueOf(&value).Elem()).Interface()
}

// whittlePlainData turns structs and maps into lists and maps of plain values, all the way down.
func whittlePlainData(from reflect.Value) any {
	value := whittleValue(from)
	parts := map[string]any{}
	switch held := reflect.ValueOf(value); held.Kind() {
	case reflect.Slice:
		return wt.Each(value, nil, func(item any) any { return whittlePlainData(reflect.ValueOf(item)) })
	case reflect.Map:
		for _, key := range held.MapKeys() {
			parts[fmt.Sprintf("%#v", key)] = whittlePlainData(held.MapIndex(key))
		}
	case reflect.Pointer:
		for i := 0; i < held.Elem().NumField(); i++ {
			parts[held.Elem().Type().Field(i).Name] = whittlePlainData(whittleOpened(held.Elem(), i))
		}
	case reflect.Float64:
		if whole := int64(held.Float()); float64(whole) == held.Float() {
			return whole
		}
		return value
	default:
		return value
	}
	return parts
}

// Same is structural and exact. Unlike in reflect.DeepEqual, a nil slice equals an empty one and 1 equals 1.0.
func (whittleRuntime) Same(left, right any) bool {
	return reflect.DeepEqual(whittlePlainData(reflect.ValueOf(left)), whittlePlainData(reflect.ValueOf(right)))
}

func whittleText(value any) string {
	return fmt.Sprint(whittlePlainData(reflect.ValueOf(value)))
}

// whittleSpells matches track_id in a spec with TrackID in Go.
func whittleSpells(name, goName string) bool {
	return strings.EqualFold(strings.ReplaceAll(name, "_", ""), goName)
}

func whittleFieldOf(record any, name string) reflect.Value {
	value := reflect.ValueOf(record).Elem()
	for _, field := range reflect.VisibleFields(value.Type()) {
		if field.IsExported() && whittleSpells(name, field.Name) {
			return value.FieldByIndex(field.Index)
		}
	}
	return reflect.Value{}
}

// Field reads an exported field, or else calls the method of that name.
func (whittleRuntime) Field(record any, name string) any {
	if field := whittleFieldOf(record, name); field.IsValid() {
		return whittleValue(field)
	}
	return wt.Method(record, name)
}

func (whittleRuntime) Method(record any, name string, arguments ...any) any {
	value := reflect.ValueOf(record)
	for i := 0; i < value.NumMethod(); i++ {
		if whittleSpells(name, value.Type().Method(i).Name) {
			return wt.Call(value.Method(i).Interface(), arguments...)
		}
	}
	panic(fmt.Sprintf("%T has no exported field or method for %q", record, name))
}

// Call returns the first result. An error as the last result fails the property.
func (whittleRuntime) Call(function any, arguments ...any) any {
	callee := reflect.ValueOf(function)
	converted := make([]reflect.Value, len(arguments))
	for i, argument := range arguments {
		converted[i] = whittleConvert(argument, callee.Type().In(i))
	}
	results := callee.Call(converted)
	if len(results) == 0 {
		return nil
	}
	if failure, failed := results[len(results)-1].Interface().(error); failed {
		panic(failure)
	}
	return whittleValue(results[0])
}
