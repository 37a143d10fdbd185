package farm

import (
	"bytes"
	"context"
	"errors"
	"strconv"
	"strings"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// Each job has a bucket of the object store, which holds its bundle, the results so far, a mark for each
// task that was handed back, and perhaps the failure that ends it.
const (
	bucketPrefix = "HEWN_JOB_"
	bundleName   = "bundle"
	resultPrefix = "result-"
	failureName  = "failure"

	// shelfLife is how long a job is kept after the last thing was stored for it.
	shelfLife = 7 * 24 * time.Hour
)

func resultName(task int) string { return resultPrefix + strconv.Itoa(task) }

// transferTime bounds the transfer of an object, generously.
func transferTime(size uint64) time.Duration {
	const slowest = 100_000 // bytes a second
	return requestTime + time.Duration(size/slowest)*time.Second
}

func (l *link) put(ctx context.Context, bucket jetstream.ObjectStore, name string, data []byte) error {
	ctx, cancel := context.WithTimeout(ctx, transferTime(uint64(len(data))))
	defer cancel()
	chunks := &jetstream.ObjectMetaOptions{ChunkSize: uint32(min(largestChunk, l.conn.MaxPayload()))}
	_, err := bucket.Put(ctx, jetstream.ObjectMeta{Name: name, Opts: chunks}, bytes.NewReader(data))
	if isFull(err) {
		_ = bucket.Delete(ctx, name) // its description may have fitted where its chunks did not
	}
	return explainFull(err)
}

func get(ctx context.Context, bucket jetstream.ObjectStore, object *jetstream.ObjectInfo) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, transferTime(object.Size))
	defer cancel()
	// A read that waits for a chunk heeds only the deadline, so it is left behind if ctx ends sooner.
	var data []byte
	done := make(chan error, 1)
	go func() {
		var err error
		data, err = bucket.GetBytes(ctx, object.Name)
		done <- err
	}()
	select {
	case err := <-done:
		return data, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// has reports whether a bucket holds an object.
func has(ctx context.Context, bucket jetstream.ObjectStore, name string) (bool, error) {
	_, err := bucket.GetInfo(ctx, name)
	if errors.Is(err, jetstream.ErrObjectNotFound) {
		return false, nil
	}
	return err == nil, err
}

// withdraw takes a job's tasks out of the queue.
func (l *link) withdraw(ctx context.Context, job string) error {
	stream, err := l.js.Stream(ctx, queueName)
	if err != nil {
		return err
	}
	return stream.Purge(ctx, jetstream.WithPurgeSubject(tasksOf(job)))
}

// remove deletes all that the farm holds of a job.
func (l *link) remove(ctx context.Context, job string) error {
	err := l.js.DeleteObjectStore(ctx, bucketPrefix+job)
	if errors.Is(err, jetstream.ErrBucketNotFound) {
		err = nil
	}
	return errors.Join(err, l.withdraw(ctx, job))
}

// expire removes the jobs, other than one to keep, that nobody has come back for since a time.
func (l *link) expire(ctx context.Context, keep string, since time.Time) error {
	var err error
	streams := l.js.ListStreams(ctx)
	for info := range streams.Info() {
		job, ours := strings.CutPrefix(info.Config.Name, "OBJ_"+bucketPrefix)
		if ours && job != keep && info.Created.Before(since) && info.State.LastTime.Before(since) {
			err = errors.Join(err, l.remove(ctx, job))
		}
	}
	return errors.Join(err, streams.Err())
}
