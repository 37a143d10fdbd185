package bvh

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// clustered returns boxes of which most crowd into a tiny part of the space.
func clustered(rng *rand.Rand, n int) []Box {
	boxes := make([]Box, n)
	for i := range boxes {
		for k := range 3 {
			boxes[i].Min[k] = rng.Int32N([]int32{1 << 29, 40, 40, 1}[i%4]) - 20
			boxes[i].Max[k] = boxes[i].Min[k] + rng.Int32N([]int32{1 << 27, 9, 3, 1}[i%4])
		}
	}
	return boxes
}

func meet(a, b Box) bool {
	for k := range 3 {
		if a.Min[k] > b.Max[k] || b.Min[k] > a.Max[k] {
			return false
		}
	}
	return true
}

func TestFindsWhatBruteForceFinds(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for _, n := range []int{1, 7, 60, 700} {
		first, second := New(clustered(rng, n)), New(clustered(rng, n+3))
		for _, other := range []*Tree{first, second} {
			seen := map[[2]int32]int{}
			for _, share := range Between(first, other).Divide(nil, 3) {
				share.Run(func(i int32, others []int32) bool {
					for _, j := range others {
						seen[[2]int32{i, j}]++
						if other == first {
							seen[[2]int32{j, i}]++
						}
					}
					return true
				})
			}
			for i, a := range first.boxes {
				found := other.Find(nil, a)
				for j, b := range other.boxes {
					want := 0
					if meet(a, b) && (other != first || i != j) {
						want = 1
					}
					if got := seen[[2]int32{int32(i), int32(j)}]; got != want || slices.Contains(found, int32(j)) != meet(a, b) {
						t.Fatalf("%d boxes: %v and %v were paired %d times; Find gave %v", n, a, b, got, found)
					}
				}
			}
		}
	}
}
