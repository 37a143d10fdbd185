package value

import (
	"math"
	"math/bits"
)

// Range is the numbers from Begin to End in steps of Step.
type Range struct{ Begin, Step, End float64 }

// Endless is the length of a range that never reaches its end.
const Endless = math.MaxInt32

// Len returns how many numbers r holds, at most Endless.
func (r Range) Len() int {
	switch {
	case math.IsNaN(r.Begin) || math.IsNaN(r.Step) || math.IsNaN(r.End),
		r.Step < 0 && r.Begin < r.End, r.Step >= 0 && r.Begin > r.End, r.Step == 0 && r.Begin == r.End:
		return 0
	case r.Begin == r.End || math.IsInf(r.Step, 0):
		return 1
	}
	// A quotient one rounding short of a whole number, as in [0 : 1/49 : 1], still reaches the end.
	steps := math.Nextafter(math.Abs((r.End-r.Begin)/r.Step), math.Inf(1))
	if !(steps < Endless-1) {
		return Endless
	}
	return int(steps) + 1
}

// At returns the number with index i.
func (r Range) At(i int) float64 {
	if i == 0 {
		return r.Begin
	}
	return r.Begin + float64(r.Step*float64(i))
}

// Len returns the number of items in a list, of members in an object or of characters in a string.
func (v Value) Len() int {
	if !v.IsString() || v.bits&flag != 0 {
		return v.length()
	}
	n := 0
	for s := v.Text(); s != ""; s = s[characterSize(s):] {
		n++
	}
	return n
}

// characterSize returns the bytes in the first character of s. Only the first of them decides, even
// where s is no valid UTF-8.
func characterSize(s string) int { return min(max(bits.LeadingZeros8(^s[0]), 1), len(s)) }

// Characters returns the characters of a string, each as a string.
func (h *Heap) Characters(v Value) []Value {
	items, s := h.Make(v.Len()), v.Text()
	for i := range items {
		size := characterSize(s)
		items[i], s = String(s[:size]), s[size:]
	}
	return items
}

// Index returns v[index], or undef.
func Index(v, index Value) Value {
	if o := v.Object(); o != nil && index.IsString() {
		member, _ := o.Get(index.Text())
		return member
	}
	x := index.Float()
	if !index.IsNumber() || !(x > -1 && x < Endless) {
		return Undef()
	}
	switch i := int(x); v.Kind() {
	case KindList:
		if i < v.length() {
			return v.Items()[i]
		}
	case KindString:
		return v.character(i)
	case KindRange:
		if r, _ := v.Range(); i < 3 {
			return Number([...]float64{r.Begin, r.Step, r.End}[i])
		}
	}
	return Undef()
}

func (v Value) character(i int) Value {
	s := v.Text()
	if v.bits&flag != 0 && i < len(s) {
		return text(s[i:i+1], true)
	}
	for ; i < len(s); i-- {
		size := characterSize(s)
		if i == 0 {
			return String(s[:size])
		}
		s = s[size:]
	}
	return Undef()
}

// Floats copies a list of exactly len(into) numbers. For any other value it changes nothing and
// returns false.
func (v Value) Floats(into []float64) bool {
	items := v.Items()
	if !v.IsList() || len(items) != len(into) || !AllNumbers(items) {
		return false
	}
	for i, item := range items {
		into[i] = item.Float()
	}
	return true
}

// AllNumbers tells whether every item is a number.
func AllNumbers(items []Value) bool {
	for _, item := range items {
		if !item.IsNumber() {
			return false
		}
	}
	return true
}
