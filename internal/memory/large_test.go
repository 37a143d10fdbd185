package memory

import (
	"slices"
	"testing"
)

func TestGrowKeepsValuesAndMakesRoom(t *testing.T) {
	s := []int32{1, 2, 3}
	for _, more := range []int{0, 1, 1000, hugePage / 4, hugePage} {
		s = Grow(s, more, 0)
		if cap(s)-len(s) < more || !slices.Equal(s, []int32{1, 2, 3}) || slices.Max(s[:cap(s)]) != 3 {
			t.Fatalf("room for %d more gives %v with capacity %d", more, s, cap(s))
		}
	}
}
