// Package container holds general data structures: binary heaps, disjoint sets, and groups made by a
// counting sort.
package container

// Heap is a binary heap that gives out the value with the least key first. Its keys are numbers so that
// Push can be inlined, which saves a fifth of a search for neighbours. For any other order use [HeapFunc].
type Heap[T any] []Keyed[T]

// Keyed is a value with its key.
type Keyed[T any] struct {
	Key   float64
	Value T
}

// Push adds a value.
func (h *Heap[T]) Push(key float64, value T) {
	e := Keyed[T]{key, value}
	i := uint(len(*h))
	*h = append(*h, e)
	heap := *h
	for ; i > 0 && heap[(i-1)/2].Key > key; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = e
}

// Pop removes and returns the first value, with its key. The heap must not be empty.
func (h *Heap[T]) Pop() (key float64, value T) {
	heap := *h
	first, last, i := heap[0], len(heap)-1, 0
	moved := heap[last].Key
	for child := 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && heap[child+1].Key < heap[child].Key {
			child++
		}
		if heap[child].Key >= moved {
			break
		}
		heap[i] = heap[child]
	}
	heap[i] = heap[last]
	heap[last] = Keyed[T]{}
	*h = (*h)[:last]
	return first.Key, first.Value
}

// HeapFunc is a binary heap in an order that a function gives. Its first value is at index 0.
type HeapFunc[T any] []T

// Push adds a value. before reports whether a comes before b, and must be the same in every call.
func (h *HeapFunc[T]) Push(value T, before func(a, b T) bool) {
	i := len(*h)
	*h = append(*h, value)
	heap := *h
	for ; i > 0 && before(value, heap[(i-1)/2]); i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = value
}

// Pop removes and returns the first value. The heap must not be empty.
func (h *HeapFunc[T]) Pop(before func(a, b T) bool) T {
	heap := *h
	first, last, i := heap[0], len(heap)-1, 0
	for child := 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && before(heap[child+1], heap[child]) {
			child++
		}
		if !before(heap[child], heap[last]) {
			break
		}
		heap[i] = heap[child]
	}
	heap[i] = heap[last]
	clear(heap[last:])
	*h = heap[:last]
	return first
}
