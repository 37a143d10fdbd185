package octree

import (
	"iter"
	"sync"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/container"
)

// Nearest yields every item with the distance from p to its box, nearest first. It works only as far as
// the loop goes on, so there is no need to say beforehand how many are wanted.
func (t *Loose[T]) Nearest(p geom.Vec3) iter.Seq2[Handle, float64] {
	return func(yield func(Handle, float64) bool) { t.nearest(p, nil, yield) }
}

// NearestBy is [Loose.Nearest] by the true distance to each item, which must be no less than that to its
// box. distance is called once at most for an item, and only when its box has become the nearest thing left.
func (t *Loose[T]) NearestBy(p geom.Vec3, distance func(item T) float64) iter.Seq2[Handle, float64] {
	return func(yield func(Handle, float64) bool) { t.nearest(p, distance, yield) }
}

// nearest keeps cells, boxes and measured items in one queue by distance. Nothing can be nearer than what
// holds it, so an item that reaches the head of the queue is the next nearest.
func (t *Loose[T]) nearest(p geom.Vec3, distance func(T) float64, yield func(Handle, float64) bool) {
	queue := nearQueues.Get().(*nearQueue)
	defer queue.release()
	queue.open(&t.vast, p)
	if t.root != nil {
		queue.open(t.root, p)
	}
	for len(queue.Heap) > 0 {
		switch key, next := queue.Pop(); {
		case next.node != nil:
			queue.open(next.node, p)
		case distance != nil && !next.measured:
			queue.Push(distance(t.slots[next.handle.slot].item), nearCandidate{handle: next.handle, measured: true})
		case !yield(next.handle, key):
			return
		}
	}
}

type nearCandidate struct {
	node     *looseNode // nil for an item
	handle   Handle
	measured bool
}

// nearQueue holds candidates by their distance.
type nearQueue struct{ container.Heap[nearCandidate] }

var nearQueues = sync.Pool{New: func() any { return new(nearQueue) }}

func (q *nearQueue) release() {
	clear(q.Heap)
	q.Heap = q.Heap[:0]
	nearQueues.Put(q)
}

func (q *nearQueue) open(n *looseNode, p geom.Vec3) {
	for i := range n.entries {
		if e := &n.entries[i]; !e.box.IsEmpty() {
			q.Push(e.box.Nearest(p).Sub(p).Len(), nearCandidate{handle: e.handle})
		}
	}
	for _, child := range &n.children {
		if child != nil {
			q.Push(child.reach.Nearest(p).Sub(p).Len(), nearCandidate{node: child})
		}
	}
}
