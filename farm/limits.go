package farm

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/nats-io/nats.go/jetstream"
)

const (
	// leastPayload is the max_payload that the largest request fits in: the one that makes the queue.
	leastPayload = 1024
	// largestChunk is the size of the messages that an object is cut into, where the server allows it.
	largestChunk = 128 << 10

	// Where an account makes streams reserve their storage, the queue takes room for half a million tasks at
	// most, and a job takes defaultRoom if the account has no total. No stream makes do with less than leastRoom.
	queueRoom   = 64 << 20
	defaultRoom = 4 << 30
	leastRoom   = 64 << 10
)

// The server's codes for errors that the client has no names for.
const (
	codeStorageExceeded  jetstream.ErrorCode = 10047
	codeStoreFailed      jetstream.ErrorCode = 10077
	codeAccountExceeded  jetstream.ErrorCode = 10002
	codeMaxBytesRequired jetstream.ErrorCode = 10113
	codeMaxBytesTooLarge jetstream.ErrorCode = 10122
)

func hasCode(err error, codes ...jetstream.ErrorCode) bool {
	refusal, ok := errors.AsType[*jetstream.APIError](err)
	return ok && slices.Contains(codes, refusal.ErrorCode)
}

// checkServer names what a server lacks, given its version and its max_payload.
func checkServer(version string, payload int64) error {
	var major, minor int
	if _, err := fmt.Sscanf(version, "%d.%d", &major, &minor); err == nil && slices.Compare([]int{major, minor}, []int{2, 9}) < 0 {
		return fmt.Errorf("the server is NATS %s, and a farm needs 2.9 or later", version)
	}
	if payload < leastPayload {
		return fmt.Errorf("the server's max_payload is %d bytes, and a farm needs at least %d", payload, leastPayload)
	}
	return nil
}

// reserve makes a stream by calling create, without a bound on its size if the account allows that. Under
// max_bytes_required it asks for a quarter of the account's storage, up to most, and for less while that is refused.
func (l *link) reserve(ctx context.Context, most int64, create func(maxBytes int64) error) error {
	err := create(0)
	if !hasCode(err, codeMaxBytesRequired) {
		return err
	}
	account, err := l.js.AccountInfo(ctx)
	if err != nil {
		return err
	}
	limits := account.Limits
	if tier, ok := account.Tiers["R1"]; ok {
		limits = tier.Limits
	}
	room := int64(defaultRoom)
	if limits.MaxStore > 0 {
		room = limits.MaxStore / 4
	}
	if limits.StoreMaxStreamBytes > 0 {
		room = min(room, limits.StoreMaxStreamBytes)
	}
	for room = min(room, most); ; room /= 2 {
		err := create(max(room, leastRoom))
		if room <= leastRoom || !isFull(err) {
			return explainFull(err)
		}
	}
}

func isFull(err error) bool {
	return hasCode(err, codeStorageExceeded, codeStoreFailed, codeAccountExceeded, codeMaxBytesTooLarge)
}

// explainFull names the need behind a refusal for want of storage, and returns other errors as they are.
func explainFull(err error) error {
	if isFull(err) {
		return fmt.Errorf("the farm needs more JetStream file storage than the server or the account gives it: %w", err)
	}
	return err
}
