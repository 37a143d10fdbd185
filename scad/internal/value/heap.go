package value

import (
	"fmt"
	"hash/maphash"

	"github.com/hewn3d/hewn/internal/input"
)

const (
	// maxDepth bounds how deeply operators descend into lists.
	maxDepth = 20_000
	// checkEvery is the work between two calls of Heap.Check.
	checkEvery = 1 << 18
)

// Fault is what operators panic with when a value outgrows a limit.
type Fault struct{ Err error }

// Heap makes and walks lists on behalf of one evaluation, and meters the work and the memory.
type Heap struct {
	// MaxLength bounds the items in a list and the bytes in a string.
	MaxLength int
	// MaxBytes, if not 0, bounds the memory that the evaluation holds. It is checked each time that a
	// quarter as much has been allocated.
	MaxBytes int64
	// Check, if not nil, is called at intervals. It may panic to end the evaluation.
	Check func()
	// Work counts the items made or visited, and whatever else was charged.
	Work int64

	census
	nextCheck int64
	depth     int
}

// Charge adds to the work done.
func (h *Heap) Charge(work int) {
	h.Work += int64(work)
	if h.Work > h.nextCheck {
		h.check()
	}
}

func (h *Heap) check() {
	h.nextCheck = h.Work + checkEvery
	if h.Check != nil {
		h.Check()
	}
}

// Make returns the items for a new list.
func (h *Heap) Make(n int) []Value {
	h.CheckLength(n)
	h.Charge(n)
	items := make([]Value, n)
	h.Hold(items)
	return items
}

// CheckLength panics with a Fault if no list or string may be n long.
func (h *Heap) CheckLength(n int) {
	if n > h.MaxLength {
		h.tooLong()
	}
}

func (h *Heap) tooLong() {
	panic(Fault{input.Exceeded("the length of a list or string", "elements", h.MaxLength)})
}

var errDeepList = fmt.Errorf("lists are nested %w of %d levels; check for a recursion that never ends", input.ErrLimit, maxDepth)

// descend enters a list of n items, and ascend leaves it.
func (h *Heap) descend(n int) {
	h.depth++
	if h.depth > maxDepth {
		panic(Fault{errDeepList})
	}
	h.Charge(n)
}

func (h *Heap) ascend() { h.depth-- }

// Concat joins lists; any other value counts as a list of one. A long result gets room to grow, and
// the first list to extend it takes that room, so building a list item by item takes linear time.
func (h *Heap) Concat(parts []Value) Value {
	n := 0
	for _, part := range parts {
		if part.IsList() {
			n += part.length()
		} else {
			n++
		}
		h.CheckLength(n)
	}
	if n == 0 {
		return List(nil)
	}
	items, filled := parts[0].room(), 0
	switch {
	case len(items) > n:
		filled, parts = parts[0].length(), parts[1:]
	case n >= 16 && len(parts[0].Items()) > n/2:
		items = make([]Value, n+n/4)
		h.Hold(items)
	default:
		items = make([]Value, n)
		h.Hold(items)
	}
	h.Charge(n - filled)
	for _, part := range parts {
		if part.IsList() {
			filled += copy(items[filled:], part.Items())
		} else {
			items[filled] = part
			filled++
		}
	}
	if len(items) > n {
		return withRoom(items, n)
	}
	return List(items)
}

// Mix folds one more word into a hash.
func Mix(hash, word uint64) uint64 {
	hash = (hash ^ word) * 0x9e3779b97f4a7c15
	return hash ^ hash>>29
}

var seed = maphash.MakeSeed()

// Hash folds v into a hash, so that values which are Same give the same result. It looks at no
// more than *budget items, and takes those it saw from the budget.
func Hash(hash uint64, v Value, budget *int) uint64 {
	*budget--
	switch v.Kind() {
	case KindString:
		return Mix(hash, maphash.String(seed, v.Text()))
	case KindList:
		hash = Mix(hash, uint64(v.length()))
		items := v.Items()
		for i := 0; i < len(items) && *budget > 0; i += 1 + len(items)/64 {
			hash = Hash(hash, items[i], budget)
		}
		return hash
	}
	return Mix(hash, v.bits)
}

// Same tells whether no model could tell the values in a from those in b.
func (h *Heap) Same(a, b []Value) bool {
	if len(a) != len(b) {
		return false
	}
	h.descend(len(a))
	same := true
	for i := 0; same && i < len(a); i++ {
		switch x, y := a[i], b[i]; {
		case x == y:
		case x.Kind() != y.Kind():
			same = false
		case x.IsList():
			same = h.Same(x.Items(), y.Items())
		case x.IsString():
			same = x.Text() == y.Text()
		default:
			r, ok := x.Range()
			s, _ := y.Range()
			same = ok && r == s
		}
	}
	h.ascend()
	return same
}
