package container_test

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hewn3d/hewn/internal/container"
)

func TestHeapAgreesWithSorting(t *testing.T) {
	type pair struct {
		key   float64
		value int
	}
	r := rand.New(rand.NewPCG(1, 1))
	for _, keys := range []int{1, 5, 1000} {
		tied := container.Heap[int]{Tie: func(a, b int) bool { return a < b }}
		plain := container.NewHeap[int](4)
		var list []pair
		for step := range 4000 {
			if len(list) == 0 || r.IntN(4000) > step {
				p := pair{float64(r.IntN(keys)), r.Int()}
				tied.Push(p.key, p.value)
				plain.Push(p.key, p.value)
				list = append(list, p)
				continue
			}
			want := slices.MinFunc(list, func(a, b pair) int { return cmp.Or(cmp.Compare(a.key, b.key), cmp.Compare(a.value, b.value)) })
			list = slices.DeleteFunc(list, func(p pair) bool { return p == want })
			_, peeked := tied.Peek()
			key, value := tied.Pop()
			plainKey, _ := plain.Pop()
			if (pair{key, value}) != want || peeked != value || plainKey != key || tied.Len() != len(list) {
				t.Fatalf("step %d: got %v %v, and %v without ties; want %v", step, key, value, plainKey, want)
			}
		}
		tied.Push(0, 0)
		tied.Clear()
		if tied.Len() != 0 {
			t.Fatal("a cleared heap holds values")
		}
	}
}

func TestSetsAndGroupsAgreeWithRelabelling(t *testing.T) {
	const n = 200
	r := rand.New(rand.NewPCG(2, 2))
	sets, labels := container.NewSets(n), []int32(container.NewSets(n))
	for range 150 {
		i, j := r.Int32N(n), r.Int32N(n)
		sets.Join(i, j)
		kept, lost := min(labels[i], labels[j]), max(labels[i], labels[j])
		for k := range labels {
			if labels[k] == lost {
				labels[k] = kept
			}
		}
		if k := r.Int32N(n); sets.Find(k) != labels[k] {
			t.Fatalf("%d is in set %d, want %d", k, sets.Find(k), labels[k])
		}
	}
	groups := container.Group(sets.Number())
	least := slices.Compact(slices.Sorted(slices.Values(labels)))
	if groups.Len() != len(least) {
		t.Fatalf("%d groups, want %d", groups.Len(), len(least))
	}
	for g, label := range least {
		want := slices.DeleteFunc([]int32(container.NewSets(n)), func(i int32) bool { return labels[i] != label })
		if !slices.Equal(groups.At(g), want) {
			t.Fatalf("group %d is %v, want %v", g, groups.At(g), want)
		}
	}
}
