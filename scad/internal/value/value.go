// Package value holds the values of the OpenSCAD language and the operators on them.
package value

import (
	"math"
	"unicode/utf8"
	"unsafe"

	"github.com/hewn3d/hewn/scad/internal/syntax"
)

// Kind is the type of a value.
type Kind uint8

// The kinds. The last two never reach a model.
const (
	KindNumber Kind = iota
	KindUndef
	KindBool
	KindString
	KindList
	KindRange
	KindFunction
	KindObject
	// KindUnset marks a variable that has no value yet.
	KindUnset
	// kindSpare marks room behind a list; see Heap.Concat.
	kindSpare
)

// String names the kind for messages.
func (k Kind) String() string {
	return [...]string{"number", "undef", "boolean", "string", "list", "range", "function", "object", "unset", "spare"}[k]
}

// Value is an immutable value in 16 bytes, which Go passes in two registers. The zero Value is the
// number 0. Two values are == if one is a copy of the other; Heap.Equal is the language's equality.
//
// A number has a nil pointer and its float64 in bits. For other kinds bits holds the kind, a flag
// and a length, and the pointer leads straight to the items or bytes, so a list is one allocation.
// All use of package unsafe is in this file.
type Value struct {
	pointer unsafe.Pointer
	bits    uint64
}

const (
	// flag says of a string that it is ASCII, and of a list that its array goes on past its end.
	flag        = 1 << 8
	lengthShift = 16
)

// anchor is where values without data point.
var anchor Value

func tagged(kind Kind, length int) Value {
	return Value{unsafe.Pointer(&anchor), uint64(kind) | uint64(length)<<lengthShift}
}

// Undef returns undef.
func Undef() Value { return tagged(KindUndef, 0) }

// Unset returns the mark of a variable that has no value yet.
func Unset() Value { return tagged(KindUnset, 0) }

// Number returns a number.
func Number(x float64) Value { return Value{bits: math.Float64bits(x)} }

// Bool returns true or false.
func Bool(b bool) Value {
	if b {
		return tagged(KindBool, 1)
	}
	return tagged(KindBool, 0)
}

// String returns a string.
func String(s string) Value {
	for i := range len(s) {
		if s[i] >= utf8.RuneSelf {
			return text(s, false)
		}
	}
	return text(s, true)
}

func text(s string, ascii bool) Value {
	v := tagged(KindString, len(s))
	if s != "" {
		v.pointer = unsafe.Pointer(unsafe.StringData(s))
	}
	if ascii {
		v.bits |= flag
	}
	return v
}

// List returns a list that keeps items as its own.
func List(items []Value) Value {
	v := tagged(KindList, len(items))
	if len(items) > 0 {
		v.pointer = unsafe.Pointer(&items[0])
	}
	return v
}

// Numbers returns a list of numbers.
func Numbers(xs ...float64) Value {
	items := make([]Value, len(xs))
	for i, x := range xs {
		items[i] = Number(x)
	}
	return List(items)
}

// Function is the part of a closure that values know. The evaluator keeps the rest in Closure.
type Function struct {
	Syntax  *syntax.Function
	Closure Closure
}

// Closure is a function's code and the variables that it captured.
type Closure interface{ Name() string }

// Value returns f as a value, equal only to itself.
func (f *Function) Value() Value { return Value{unsafe.Pointer(f), uint64(KindFunction)} }

// Value returns r as a value.
func (r Range) Value() Value { return Value{unsafe.Pointer(&r), uint64(KindRange)} }

func objectValue(o *Object) Value {
	return Value{unsafe.Pointer(o), uint64(KindObject) | uint64(len(o.keys))<<lengthShift}
}

// Kind returns the type of v.
func (v Value) Kind() Kind {
	if v.pointer == nil {
		return KindNumber
	}
	return Kind(v.bits)
}

func (v Value) is(kind Kind) bool { return v.pointer != nil && Kind(v.bits) == kind }
func (v Value) length() int       { return int(v.bits >> lengthShift) }

// IsNumber tells whether v is a number, NaN included.
func (v Value) IsNumber() bool { return v.pointer == nil }

// IsList tells whether v is a list.
func (v Value) IsList() bool { return v.is(KindList) }

// IsString tells whether v is a string.
func (v Value) IsString() bool { return v.is(KindString) }

// IsUndef tells whether v is undef.
func (v Value) IsUndef() bool { return v.is(KindUndef) }

// IsUnset tells whether v marks a variable that has no value yet.
func (v Value) IsUnset() bool { return v.is(KindUnset) }

// Float returns the number that v is. It means nothing for other kinds.
func (v Value) Float() float64 { return math.Float64frombits(v.bits) }

// Items returns the items of a list, which must not be changed, and nil for other kinds.
func (v Value) Items() []Value {
	if !v.is(KindList) {
		return nil
	}
	return unsafe.Slice((*Value)(v.pointer), v.length())
}

// Text returns the bytes of a string, and "" for other kinds.
func (v Value) Text() string {
	if !v.is(KindString) {
		return ""
	}
	return unsafe.String((*byte)(v.pointer), v.length())
}

// Range returns the range that v is, if it is one.
func (v Value) Range() (Range, bool) {
	if !v.is(KindRange) {
		return Range{}, false
	}
	return *(*Range)(v.pointer), true
}

// Function returns the function that v is, or nil.
func (v Value) Function() *Function {
	if !v.is(KindFunction) {
		return nil
	}
	return (*Function)(v.pointer)
}

// Object returns the object that v is, or nil.
func (v Value) Object() *Object {
	if !v.is(KindObject) {
		return nil
	}
	return (*Object)(v.pointer)
}

// IsTrue tells whether v counts as true in a condition.
func (v Value) IsTrue() bool {
	if v.pointer == nil {
		return v.Float() != 0
	}
	return v.bits>>lengthShift != 0 || Kind(v.bits) == KindRange || Kind(v.bits) == KindFunction
}

// withRoom returns the first n of items as a list that may grow into the rest, which is not empty.
func withRoom(items []Value, n int) Value {
	items[n] = tagged(kindSpare, len(items)-n)
	return Value{unsafe.Pointer(&items[0]), uint64(KindList) | flag | uint64(n)<<lengthShift}
}

// room returns the items of v followed by the cells that no longer list has claimed yet.
func (v Value) room() []Value {
	if v.is(KindList) && v.bits&flag != 0 {
		n := v.length()
		if next := unsafe.Slice((*Value)(v.pointer), n+1)[n]; next.is(kindSpare) {
			return unsafe.Slice((*Value)(v.pointer), n+next.length())
		}
	}
	return nil
}

// Size is the number of bytes in a Value.
const Size = int(unsafe.Sizeof(Value{}))

// Track counts a new object against [Heap.MaxBytes] for as long as it lives, together with so many
// bytes that only it refers to.
func Track[T any](h *Heap, object *T, more int) {
	h.track(unsafe.Pointer(object), int(unsafe.Sizeof(*object))+more)
}

// TrackArray is Track for the array behind a slice.
func TrackArray[T any](h *Heap, items []T) {
	h.track(unsafe.Pointer(unsafe.SliceData(items)), cap(items)*int(unsafe.Sizeof(items[0])))
}

// Own is Track for a list, string, range or object that was made without the heap. It returns v.
func (h *Heap) Own(v Value) Value {
	switch v.Kind() {
	case KindList:
		h.track(v.pointer, v.length()*Size)
	case KindObject:
		const bytesPerMember = 6 * Size // with its place in the index
		h.track(v.pointer, int(unsafe.Sizeof(Object{}))+v.length()*bytesPerMember)
	case KindRange:
		h.track(v.pointer, int(unsafe.Sizeof(Range{})))
	case KindString:
		// Go packs shorter ones together with other goroutines' objects, which could keep them alive.
		if v.length() >= Size {
			h.track(v.pointer, v.length())
		}
	}
	return v
}

// Hold is Track for the items of a new list. It is small enough to be inlined.
func (h *Heap) Hold(items []Value) {
	h.untilSample -= len(items) * Size
	if h.untilSample < 0 {
		h.sample((*byte)(unsafe.Pointer(&items[0])))
	}
}

func (h *Heap) track(object unsafe.Pointer, bytes int) {
	h.untilSample -= bytes
	if h.untilSample < 0 {
		h.sample((*byte)(object))
	}
}
