package farm

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// Job is work for a farm. Jobs with the same bundle and number of tasks are the same job.
type Job struct {
	// Bundle is all that a worker needs to know.
	Bundle []byte
	// Tasks is the number of parts that the work comes in. They count from 0.
	Tasks int
	// Receive is given each task's result once, in any order. Calls do not overlap. An error ends [Run],
	// and leaves the results on the farm.
	Receive func(task int, result []byte) error
}

const (
	// dialTimeout is how long a client waits for a server that is still starting.
	dialTimeout = 3 * time.Second
	// quietTime is how long a client hears nothing before it makes sure that its tasks are still queued.
	quietTime = 10 * time.Second
	// mostSetbacks is the number of errors in a row, with a sound connection, at which a client gives up.
	mostSetbacks = 5
)

// Run submits a job to the farm at a NATS address, and returns once it has received every result, or
// with the error of a task that keeps failing. Either way the job is removed from the farm.
//
// If ctx ends, the remaining tasks are withdrawn but the results stay for a week, and the next Run of the
// same job goes on from them.
func Run(ctx context.Context, url string, job Job, options Options) error {
	if job.Tasks < 0 || job.Receive == nil {
		return errors.New("a job needs a number of tasks that is not negative, and a function to receive results")
	}
	l, err := dial(ctx, url, options, dialTimeout)
	if err != nil {
		return err
	}
	defer l.conn.Close()
	c := &client{link: l, job: job, id: jobID(job, options.Version), received: make([]bool, job.Tasks), left: job.Tasks}
	running, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	if _, err := l.conn.Subscribe(failurePrefix+c.id, func(m *nats.Msg) { fail(announcedError(m.Data)) }); err != nil {
		return l.explain(err)
	}
	err = c.gather(running)
	if announced, ok := errors.AsType[announcedError](context.Cause(running)); ok && !c.ended() {
		c.failure = announced
	}
	if c.left == 0 && c.stopped == nil || c.failure != nil {
		if err := l.once(context.WithoutCancel(ctx), func(ctx context.Context) error { return l.remove(ctx, c.id) }); err != nil {
			l.logf("the job could not be cleared from the farm: %v", err)
		}
		return c.failure
	}
	last, cancel := parting(ctx)
	defer cancel()
	_ = l.withdraw(last, c.id) // or else the workers finish them for the next run
	switch {
	case c.stopped != nil:
		return c.stopped
	case ctx.Err() != nil:
		return ctx.Err()
	}
	return l.explain(err)
}

// announcedError is a job's failure as a worker has announced it.
type announcedError string

func (e announcedError) Error() string { return string(e) }

// jobID returns the hash of a job's content.
func jobID(job Job, version string) string {
	hash := sha256.New()
	fmt.Fprintf(hash, "%q %d\n", version, job.Tasks)
	hash.Write(job.Bundle)
	return hex.EncodeToString(hash.Sum(nil)[:16])
}

// client is the state of one call of Run.
type client struct {
	*link
	job      Job
	id       string
	received []bool
	left     int
	// failure is the error of a task, and stopped that of Receive.
	failure, stopped error
	// submitted is set once the tasks have been queued, and lonely while no worker is there to do them.
	submitted, lonely bool
}

func (c *client) ended() bool { return c.left == 0 || c.failure != nil || c.stopped != nil }

// gather follows the job to its end. Each round starts from what the farm holds, so whatever went wrong
// in the one before is mended in the same way.
func (c *client) gather(ctx context.Context) error {
	for setbacks := 0; !c.ended(); {
		before := c.left
		err := c.online(ctx, c.round)
		setbacks++
		if err == nil || c.left < before {
			setbacks = 0
		}
		if err != nil && (c.isFinal(err) || setbacks == mostSetbacks || !pause(ctx, retryDelay<<setbacks/2)) {
			return err
		}
	}
	return nil
}

// isFinal tells the errors that trying again will not mend.
func (c *client) isFinal(err error) bool {
	lacksJetStream := errors.Is(err, nats.ErrNoResponders) && !c.submitted // later, it may be starting again
	return lacksJetStream || errors.Is(err, ErrVersion)
}

// round submits what is missing, and receives results until they end or the farm falls quiet.
func (c *client) round(ctx context.Context) error {
	q, err := c.openQueue(ctx)
	if err != nil {
		return err
	}
	bucket, err := c.openBucket(ctx)
	if err != nil {
		return err
	}
	watcher, err := bucket.Watch(ctx, jetstream.IgnoreDeletes())
	if err != nil {
		return err
	}
	defer dismiss(watcher)
	// The watcher lists what is stored, then sends nil, then what is new.
	var stored []*jetstream.ObjectInfo
	for listing := true; !c.ended() && err == nil; {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(quietTime):
			if listing {
				return nats.ErrTimeout
			}
			return nil
		case object, open := <-watcher.Updates():
			switch {
			case !open:
				return nats.ErrBadSubscription
			case object == nil:
				listing, err = false, c.submit(ctx, q, stored)
				for i := 0; i < len(stored) && err == nil && !c.ended(); i++ {
					err = c.take(ctx, bucket, stored[i])
				}
			case listing:
				stored = append(stored, object)
			default:
				err = c.take(ctx, bucket, object)
			}
		}
	}
	return err
}

// dismiss stops a watcher, whose goroutine may be waiting to hand over an update.
func dismiss(watcher jetstream.ObjectWatcher) {
	_ = watcher.Stop() // it fails if it has stopped already
	go func() {
		for open := true; open; {
			select {
			case _, open = <-watcher.Updates():
			case <-time.After(time.Second):
				return
			}
		}
	}()
}

// openBucket returns the job's bucket, with the bundle in it.
func (c *client) openBucket(ctx context.Context) (jetstream.ObjectStore, error) {
	bucket, err := c.js.ObjectStore(ctx, bucketPrefix+c.id)
	if errors.Is(err, jetstream.ErrBucketNotFound) {
		if err := c.expire(ctx, c.id, time.Now().Add(-shelfLife)); err != nil && ctx.Err() == nil {
			c.logf("abandoned jobs could not be cleared from the farm: %v", err)
		}
		err = c.alone(ctx, bucketPrefix+c.id, func() error {
			return c.reserve(ctx, math.MaxInt64, func(maxBytes int64) (err error) {
				bucket, err = c.js.CreateObjectStore(ctx, jetstream.ObjectStoreConfig{Bucket: bucketPrefix + c.id, MaxBytes: maxBytes})
				return err
			})
		})
	}
	if err != nil {
		return nil, err
	}
	there, err := has(ctx, bucket, bundleName)
	if err == nil && !there {
		err = c.put(ctx, bucket, bundleName, c.job.Bundle)
		if isFull(err) {
			_ = c.remove(ctx, c.id) // or else the empty bucket keeps its room from others for a week
		}
	}
	return bucket, err
}

// taskOf returns the task that an object is the result of.
func (c *client) taskOf(object *jetstream.ObjectInfo) (task int, ok bool) {
	number, ok := strings.CutPrefix(object.Name, resultPrefix)
	task, err := strconv.Atoi(number)
	return task, ok && err == nil && task >= 0 && task < c.job.Tasks
}

// submit queues the tasks that are neither done nor queued.
func (c *client) submit(ctx context.Context, q queue, stored []*jetstream.ObjectInfo) error {
	done := map[int]bool{}
	for _, object := range stored {
		if task, ok := c.taskOf(object); ok {
			done[task] = true
		}
	}
	queued, err := q.stream.Info(ctx, jetstream.WithSubjectFilter(tasksOf(c.id)))
	if err != nil {
		return err
	}
	var missing []string
	for task, received := range c.received {
		if subject := taskSubject(c.id, task); !received && !done[task] && queued.State.Subjects[subject] == 0 {
			missing = append(missing, subject)
		}
	}
	if err := c.enqueue(ctx, missing); err != nil {
		return err
	}
	if !c.submitted && len(done) > 0 {
		c.logf("resuming: %d of %d tasks are done", len(done), c.job.Tasks)
	}
	workers := q.workers.CachedInfo()
	lonely := workers.NumWaiting == 0 && workers.NumAckPending == 0 && len(done) < c.job.Tasks
	if lonely && !c.lonely {
		c.logf("waiting for workers to join %s", c.url)
	}
	c.submitted, c.lonely = true, lonely
	return nil
}

func (c *client) enqueue(ctx context.Context, subjects []string) error {
	const window = 512 // tasks on their way at once
	for len(subjects) > 0 {
		answers := make([]jetstream.PubAckFuture, min(window, len(subjects)))
		for i := range answers {
			var err error
			if answers[i], err = c.js.PublishMsgAsync(&nats.Msg{Subject: subjects[i], Header: nats.Header{versionHeader: {c.Version}}}); err != nil {
				return err
			}
		}
		for _, answer := range answers {
			select {
			case <-answer.Ok():
			case err := <-answer.Err():
				if !strings.Contains(err.Error(), "maximum messages per subject") { // another client has queued it
					return explainFull(err)
				}
			case <-ctx.Done():
				return ctx.Err()
			}
		}
		subjects = subjects[len(answers):]
	}
	return nil
}

// take fetches a result that is news, or a failure.
func (c *client) take(ctx context.Context, bucket jetstream.ObjectStore, object *jetstream.ObjectInfo) error {
	task, isResult := c.taskOf(object)
	if object.Name != failureName && (!isResult || c.received[task]) {
		return nil
	}
	data, err := get(ctx, bucket, object)
	switch {
	case err != nil:
		return err
	case isResult:
		c.received[task], c.left = true, c.left-1
		c.stopped = c.job.Receive(task, data)
	default:
		c.failure = errors.New(string(data))
	}
	return nil
}
