// Package container holds general data structures: a binary heap, disjoint sets, and groups made by a
// counting sort.
package container

// Heap is a binary heap that gives out the value with the least key first. The zero value is empty.
//
// Keys are numbers, so that comparing them takes no call. An order that no number expresses is left
// to Tie, with one key for all.
type Heap[T any] struct {
	// Tie reports whether a comes before b when their keys are equal. If nil, either may come first.
	Tie     func(a, b T) bool
	entries []entry[T]
}

type entry[T any] struct {
	key   float64
	value T
}

// NewHeap returns an empty heap with room for so many values.
func NewHeap[T any](room int) Heap[T] { return Heap[T]{entries: make([]entry[T], 0, room)} }

// Len returns the number of values.
func (h *Heap[T]) Len() int { return len(h.entries) }

// Peek returns what Pop would, and leaves it there.
func (h *Heap[T]) Peek() (key float64, value T) { return h.entries[0].key, h.entries[0].value }

// Clear empties the heap, and keeps its memory.
func (h *Heap[T]) Clear() {
	clear(h.entries)
	h.entries = h.entries[:0]
}

// Push adds a value.
func (h *Heap[T]) Push(key float64, value T) {
	i := uint(len(h.entries))
	h.entries = append(h.entries, entry[T]{})
	entries := h.entries
	for i > 0 {
		parent := &entries[(i-1)/2]
		if !(key <= parent.key) || key == parent.key && (h.Tie == nil || !h.Tie(value, parent.value)) {
			break
		}
		entries[i] = *parent
		i = (i - 1) / 2
	}
	entries[i] = entry[T]{key, value}
}

// Pop removes and returns the first value, with its key. The heap must not be empty.
func (h *Heap[T]) Pop() (key float64, value T) {
	last := len(h.entries) - 1
	entries, moved := h.entries[:last], &h.entries[last]
	hole := &h.entries[0]
	key, value = hole.key, hole.value
	for i := 1; i < len(entries); i = 2*i + 1 {
		child := &entries[i]
		if i+1 < len(entries) {
			right := &entries[i+1]
			if right.key <= child.key && (right.key < child.key || h.Tie != nil && h.Tie(right.value, child.value)) {
				child = right
				i++
			}
		}
		if child.key >= moved.key && (child.key > moved.key || h.Tie == nil || !h.Tie(child.value, moved.value)) {
			break
		}
		*hole = *child
		hole = child
	}
	*hole = *moved
	*moved = entry[T]{}
	h.entries = entries
	return key, value
}
