package farm

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// The queue is one stream for all jobs, with one consumer that all workers share. A task is an empty
// message on the subject hewn.task.JOB.NUMBER.
const (
	queueName     = "HEWN_TASKS"
	consumerName  = "workers"
	taskPrefix    = "hewn.task."
	versionHeader = "Hewn-Version"
	// failurePrefix starts the subject on which a job's failure is announced.
	failurePrefix = "hewn.failed."

	// The keys of the stream's labels. A farm is pinned to its version if its server is our own.
	versionKey = "hewn.version"
	pinnedKey  = "hewn.pinned"

	defaultLease = 10 * time.Second
)

func taskSubject(job string, task int) string { return taskPrefix + job + "." + strconv.Itoa(task) }

// tasksOf returns the pattern that matches the subjects of a job's tasks.
func tasksOf(job string) string { return taskPrefix + job + ".*" }

func parseTask(subject string) (job string, task int, ok bool) {
	job, number, _ := strings.Cut(strings.TrimPrefix(subject, taskPrefix), ".")
	task, err := strconv.Atoi(number)
	return job, task, err == nil && task >= 0
}

// queue is the farm's work queue.
type queue struct {
	stream  jetstream.Stream
	workers jetstream.Consumer
}

// openQueue finds the queue of our version, or sets it up.
func (l *link) openQueue(ctx context.Context) (queue, error) {
	q, err := l.findQueue(ctx)
	if err == nil && labels(q.stream.CachedInfo())[versionKey] == l.Version {
		return q, nil
	}
	err = l.alone(ctx, queueName, func() (err error) {
		q, err = l.setUpQueue(ctx)
		return err
	})
	return q, err
}

func (l *link) findQueue(ctx context.Context) (q queue, err error) {
	q.stream, err = l.js.Stream(ctx, queueName)
	if err == nil {
		q.workers, err = q.stream.Consumer(ctx, consumerName)
	}
	return q, err
}

// setUpQueue makes what is missing of the queue. On a server that is not our own, an idle farm without
// workers takes on the version of whoever comes next.
func (l *link) setUpQueue(ctx context.Context) (queue, error) {
	q, err := l.findQueue(ctx)
	if errors.Is(err, jetstream.ErrStreamNotFound) || errors.Is(err, jetstream.ErrConsumerNotFound) {
		if q.stream == nil {
			return l.makeQueue(ctx, false, 0)
		}
		q.workers, err = addWorkers(ctx, q.stream, 0)
	}
	if err != nil {
		return q, err
	}
	info := q.stream.CachedInfo()
	switch theirs := labels(info)[versionKey]; {
	case theirs == l.Version:
		return q, nil
	case labels(info)[pinnedKey] == "" && info.State.Msgs == 0 && q.workers.CachedInfo().NumWaiting == 0:
		return l.makeQueue(ctx, false, q.workers.CachedInfo().Config.AckWait)
	default:
		return q, l.mismatch(theirs)
	}
}

// labels returns the queue's metadata. NATS 2.9 drops that, so the description holds a copy.
func labels(info *jetstream.StreamInfo) map[string]string {
	if _, ok := info.Config.Metadata[versionKey]; ok {
		return info.Config.Metadata
	}
	var copied map[string]string
	_ = json.Unmarshal([]byte(info.Config.Description), &copied) // any other description holds no labels
	return copied
}

func (l *link) mismatch(theirs string) error {
	return fmt.Errorf("%w: it runs %q, and this program is %q; install the same on every machine", ErrVersion, theirs, l.Version)
}

// makeQueue makes the queue, or changes it to our version.
func (l *link) makeQueue(ctx context.Context, pinned bool, lease time.Duration) (q queue, err error) {
	config := jetstream.StreamConfig{
		Name: queueName, Subjects: []string{taskPrefix + ">"}, Retention: jetstream.WorkQueuePolicy, Storage: jetstream.FileStorage,
		// A task that is queued already is refused, so that submitting a job twice does no harm.
		MaxMsgsPerSubject: 1, Discard: jetstream.DiscardNew, DiscardNewPerSubject: true,
		Metadata: map[string]string{versionKey: l.Version},
	}
	if pinned {
		config.Metadata[pinnedKey] = "true"
	}
	description, err := json.Marshal(config.Metadata)
	if err != nil {
		return q, err
	}
	config.Description = string(description)
	if old, err := l.js.Stream(ctx, queueName); err == nil {
		config.Replicas = old.CachedInfo().Config.Replicas
		config.MaxBytes = max(0, old.CachedInfo().Config.MaxBytes)
		if labels(old.CachedInfo())[versionKey] != l.Version {
			if err := old.Purge(ctx); err != nil { // nobody is left who could do its tasks
				return q, err
			}
		}
	}
	err = l.reserve(ctx, queueRoom, func(maxBytes int64) (err error) {
		config.MaxBytes = cmp.Or(maxBytes, config.MaxBytes)
		q.stream, err = l.js.CreateOrUpdateStream(ctx, config)
		return err
	})
	if err == nil {
		q.workers, err = addWorkers(ctx, q.stream, lease)
	}
	return q, err
}

func addWorkers(ctx context.Context, stream jetstream.Stream, lease time.Duration) (jetstream.Consumer, error) {
	return stream.CreateOrUpdateConsumer(ctx, jetstream.ConsumerConfig{
		Durable: consumerName, AckPolicy: jetstream.AckExplicitPolicy, AckWait: cmp.Or(lease, defaultLease),
		MaxAckPending: -1, MaxWaiting: 1 << 16,
	})
}
