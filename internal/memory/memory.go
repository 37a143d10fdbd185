// Package memory tells how much memory work may take, so that what cannot fit is refused before it
// starts instead of being killed halfway.
package memory

import (
	"errors"
	"fmt"
	"runtime/debug"
	"sync"
)

// ErrTooLarge is matched by the errors of Check.
var ErrTooLarge = errors.New("too large for memory")

// assumed stands in for the size of the machine where the system does not tell it.
const assumed = 4 << 30

var installed = sync.OnceValue(systemLimit)

// Limit returns the bytes that one structure may take: half of what the process may have, which
// leaves room for growing it and for the garbage collector. It heeds GOMEMLIMIT.
func Limit() int64 { return min(installed(), debug.SetMemoryLimit(-1)) / 2 }

// Check returns an error that gives the estimate if what, a noun phrase, needs more than Limit.
func Check(what string, bytes float64) error { return CheckAgainst(what, bytes, Limit()) }

// CheckAgainst is Check with a limit of the caller's.
func CheckAgainst(what string, bytes float64, limit int64) error {
	if bytes <= float64(limit) {
		return nil
	}
	return fmt.Errorf("%s is %w: it needs about %s, and the limit is %s", what, ErrTooLarge, Format(bytes), Format(float64(limit)))
}

// Format writes a number of bytes for people, as in "1.5 GB".
func Format(bytes float64) string {
	units := []string{"bytes", "kB", "MB", "GB", "TB", "PB", "EB"}
	for ; bytes >= 999.5 && len(units) > 1; units = units[1:] {
		bytes /= 1000
	}
	return fmt.Sprintf("%.3g %s", bytes, units[0])
}
