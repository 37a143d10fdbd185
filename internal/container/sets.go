package container

// Sets is a partition of the numbers below its length: a union-find forest with path halving. Each set
// is named by its least member.
type Sets []int32

// NewSets returns n sets of one member each.
func NewSets(n int) Sets {
	s := make(Sets, n)
	for i := range s {
		s[i] = int32(i)
	}
	return s
}

// Find returns the least member of the set that holds i.
func (s Sets) Find(i int32) int32 {
	for s[i] != i {
		s[i] = s[s[i]]
		i = s[i]
	}
	return i
}

// Join unites the sets that hold i and j.
func (s Sets) Join(i, j int32) {
	if s[i] != s[j] {
		i, j = s.Find(i), s.Find(j)
		s[max(i, j)] = min(i, j)
	}
}

// Number uses up the partition. It returns each member's set, counted in order of least members.
func (s Sets) Number() (set []int32, count int) {
	for i, parent := range s {
		if parent == int32(i) {
			s[i] = int32(count)
			count++
		} else {
			s[i] = s[parent]
		}
	}
	return s, count
}
