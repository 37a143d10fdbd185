package shape

import (
	"context"
	"sync"
)

// memos holds what has been computed from a node, for as long as the node lives.
type memos struct {
	mutex   sync.Mutex
	entries []*memo
}

type memo struct {
	key   any
	done  chan struct{}
	value any // nil after a failure
}

// Memo returns what compute gives for n and key, computing it once however many goroutines ask.
// Failures are not kept, so work that was cancelled can be asked for again. As with contexts, each
// use has a key type of its own.
func Memo[K comparable, V any](ctx context.Context, n *Node, key K, compute func() (V, error)) (V, error) {
	for {
		entry, mine := n.memos.claim(key)
		if mine {
			defer n.memos.release(entry)
			value, err := compute()
			if err == nil {
				entry.value = value
			}
			return value, err
		}
		select {
		case <-entry.done:
			if value, ok := entry.value.(V); ok {
				return value, nil
			}
		case <-ctx.Done():
			var none V
			return none, ctx.Err()
		}
	}
}

// claim returns the entry for key, and whether the caller has to fill it.
func (m *memos) claim(key any) (entry *memo, mine bool) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	for _, entry := range m.entries {
		if entry.key == key {
			return entry, false
		}
	}
	entry = &memo{key: key, done: make(chan struct{})}
	m.entries = append(m.entries, entry)
	return entry, true
}

func (m *memos) release(entry *memo) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if entry.value == nil {
		entry.key = nil
	}
	close(entry.done)
}
