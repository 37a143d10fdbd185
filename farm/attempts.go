package farm

import (
	"context"
	"fmt"

	"github.com/nats-io/nats.go/jetstream"
)

// The server counts every delivery of a task. One that a worker hands back through no fault of the task's
// leaves an empty object in the job's bucket, so that it is not taken for an attempt.
func returnName(sequence, delivery uint64) string {
	return fmt.Sprintf("returned-%d-%d", sequence, delivery)
}

// handBack gives a task to other workers at once, in its place in the queue. It works after ctx has ended.
func (w *worker) handBack(ctx context.Context, message jetstream.Msg) {
	defer func() { _ = message.Nak() }() // or else it returns when its lease runs out
	job, _, ok := parseTask(message.Subject())
	about, err := message.Metadata()
	if !ok || err != nil {
		return
	}
	ctx, cancel := parting(ctx)
	defer cancel()
	if bucket, err := w.js.ObjectStore(ctx, bucketPrefix+job); err == nil {
		_ = w.put(ctx, bucket, returnName(about.Sequence.Stream, about.NumDelivered), nil) // at worst, it counts
	}
}

// attempts returns the number of a task's deliveries, this one included, that were not handed back.
func (w *worker) attempts(ctx context.Context, bucket jetstream.ObjectStore, about *jetstream.MsgMetadata) (count int, err error) {
	err = w.online(ctx, func(ctx context.Context) error {
		count = 1
		for delivery := uint64(1); delivery < about.NumDelivered; delivery++ {
			returned, err := has(ctx, bucket, returnName(about.Sequence.Stream, delivery))
			if err != nil {
				return err
			}
			if !returned {
				count++
			}
		}
		return nil
	})
	return count, err
}
