package farm

import (
	"context"
	"errors"
	"math/rand/v2"
	"time"

	"github.com/nats-io/nats.go"
)

// lockPrefix starts the subject on which whoever is making a stream answers.
const lockPrefix = "hewn.making."

// alone calls create while nobody else does so for the same stream: early releases of NATS 2.9 crash, or leave
// a stream that delivers nothing, if two make it at once. Each listens before it asks who else does, so of
// two at least one hears the other, and backs off for a random time. A lock ends with its holder's connection.
func (l *link) alone(ctx context.Context, stream string, create func() error) error {
	l.making.Lock() // a connection does not hear itself
	defer l.making.Unlock()
	for backoff := retryDelay / 16; ; backoff = min(2*backoff, 16*retryDelay) {
		claim, err := l.conn.Subscribe(lockPrefix+stream, func(m *nats.Msg) { _ = m.Respond(nil) })
		if err != nil {
			return err
		}
		_, err = l.conn.Request(claim.Subject, nil, time.Second)
		taken := err == nil
		if errors.Is(err, nats.ErrNoResponders) || errors.Is(err, nats.ErrTimeout) { // one that only listens is no rival
			err = create()
		}
		_ = claim.Unsubscribe() // it fails only with the connection
		if !taken {
			return err
		}
		if !pause(ctx, rand.N(backoff)) {
			return ctx.Err()
		}
	}
}
