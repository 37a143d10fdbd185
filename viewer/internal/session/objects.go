package session

import (
	"fmt"

	"github.com/hewn3d/hewn/scene"
)

// objectKeys returns what each object is known by from one reading to the next: its name, and how many
// before it have the same.
func objectKeys(s *scene.Scene) []string {
	keys, seen := make([]string, len(s.Objects)), map[string]int{}
	for i := range keys {
		name := s.ObjectName(i)
		keys[i] = fmt.Sprint(name, " ", seen[name])
		seen[name]++
	}
	return keys
}

// shownObjects counts those that are not hidden.
func (s *Session) shownObjects() (count int) {
	for _, key := range s.objects {
		if !s.hiddenObjects[key] {
			count++
		}
	}
	return count
}

// isolate hides all objects but one, or shows all if that has been done.
func (s *Session) isolate(key string) {
	undo := !s.hiddenObjects[key] && s.shownObjects() == 1
	for _, other := range s.objects {
		s.hiddenObjects[other] = other != key && !undo
	}
	s.applyHiding()
}

// applyHiding takes the model that is shown from the whole one.
func (s *Session) applyHiding() {
	if len(s.objects) == 1 { // there is no list to bring it back with
		clear(s.hiddenObjects)
	}
	s.model = s.whole
	if s.shownObjects() < len(s.objects) {
		s.model = s.whole.Without(func(i int) bool { return s.hiddenObjects[s.objects[i]] })
	}
	s.clearMarks()
	s.buildLayer()
}
