package container

// Groups lists the members of numbered groups.
type Groups struct{ first, members []int32 }

// Group sorts the indices of keys by their key, which is below count. Negative keys are left out.
func Group(keys []int32, count int) Groups {
	first := make([]int32, count+2)
	for _, key := range keys {
		if key >= 0 {
			first[key+2]++
		}
	}
	for i := range count {
		first[i+2] += first[i+1]
	}
	members := make([]int32, first[count+1])
	for i, key := range keys {
		if key >= 0 {
			members[first[key+1]] = int32(i)
			first[key+1]++
		}
	}
	return Groups{first[:count+1], members}
}

// Len returns the number of groups.
func (g Groups) Len() int { return len(g.first) - 1 }

// At returns the members of group i in rising order.
func (g Groups) At(i int) []int32 { return g.members[g.first[i]:g.first[i+1]] }
