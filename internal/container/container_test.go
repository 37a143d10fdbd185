package container_test

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hewn3d/hewn/internal/container"
)

func TestHeapsAgreeWithSorting(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, keys := range []int{1, 5, 1000} {
		var keyed container.Heap[int]
		var ordered container.HeapFunc[int]
		var list []int
		for step := range 4000 {
			if len(list) == 0 || r.IntN(4000) > step {
				n := r.IntN(keys)
				keyed.Push(float64(n), -n)
				ordered.Push(n, cmp.Less[int])
				list = append(list, n)
				continue
			}
			slices.Sort(list)
			want := list[0]
			list = list[1:]
			key, value := keyed.Pop()
			got := ordered.Pop(cmp.Less[int])
			if key != float64(want) || value != -want || got != want || len(keyed) != len(list) || len(ordered) != len(list) {
				t.Fatalf("step %d: got %v with %v, and %v; want %v", step, key, value, got, want)
			}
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
