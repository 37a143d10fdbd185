package graph

import (
	"context"
	"sync"
	"sync/atomic"
)

// memos is a list of what has been computed from a node, kept for as long as the node lives.
// Reading a finished entry takes no lock and allocates nothing.
type memos struct {
	mutex sync.Mutex
	first atomic.Pointer[link]
}

type link struct {
	entry any // a *memo of some type
	next  *link
}

type memo[K comparable, V any] struct {
	key   K
	value atomic.Pointer[V]
	lock  chan struct{} // holds a token while a goroutine computes the value
}

// Memo returns what compute gives for n and key, computing it once however many goroutines ask.
// Failures are not kept, so work that was cancelled can be asked for again. As with contexts, each
// use has a key type of its own.
func Memo[K comparable, V any](ctx context.Context, n *Node, key K, compute func() (V, error)) (V, error) {
	entry := find[K, V](&n.memos, key)
	if entry == nil {
		entry = add[K, V](&n.memos, key)
	}
	if value := entry.value.Load(); value != nil {
		return *value, nil
	}
	select {
	case entry.lock <- struct{}{}:
		defer func() { <-entry.lock }()
	case <-ctx.Done():
		var none V
		return none, ctx.Err()
	}
	if value := entry.value.Load(); value != nil {
		return *value, nil
	}
	value, err := compute()
	if err == nil {
		entry.value.Store(&value)
	}
	return value, err
}

func find[K comparable, V any](m *memos, key K) *memo[K, V] {
	for l := m.first.Load(); l != nil; l = l.next {
		if entry, ok := l.entry.(*memo[K, V]); ok && entry.key == key {
			return entry
		}
	}
	return nil
}

func add[K comparable, V any](m *memos, key K) *memo[K, V] {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	entry := find[K, V](m, key)
	if entry == nil {
		entry = &memo[K, V]{key: key, lock: make(chan struct{}, 1)}
		m.first.Store(&link{entry, m.first.Load()})
	}
	return entry
}
