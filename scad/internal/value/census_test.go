package value

import (
	"math"
	"runtime"
	"testing"
)

func TestCensusFindsWhatIsHeldAmongGarbage(t *testing.T) {
	const keptBytes = 16 << 20
	for _, c := range []struct{ kept, dropped int }{{16, 16}, {1024, 3072}, {3000, 8000}, {100_000, 3}} {
		var estimates [2]int64
		for i := range estimates {
			h := &Heap{MaxLength: math.MaxInt, MaxBytes: math.MaxInt64}
			var kept [][]Value
			for range keptBytes / Size / c.kept {
				kept = append(kept, h.Make(c.kept))
				h.Make(c.dropped)
			}
			runtime.GC()
			estimates[i] = h.held()
			runtime.KeepAlive(kept)
		}
		if estimates[0] != estimates[1] || math.Abs(float64(estimates[0])/keptBytes-1) > 0.15 {
			t.Errorf("lists of %d among garbage of %d: two runs find %d bytes, want %d", c.kept, c.dropped, estimates, keptBytes)
		}
	}
}
