package typeset

import (
	"crypto/sha256"
	"fmt"

	"github.com/hewn3d/hewn/internal/input"
)

// Through makes the library choose its fonts by way of a snapshot, so that the named model gets the same
// ones on a machine that has others installed.
func (l *Library) Through(snapshot *input.Snapshot, model string) {
	l.snapshot, l.model = snapshot, model
}

// recall is search, by way of the snapshot if there is one.
func (l *Library) recall(name string) match {
	if l.snapshot == nil {
		return l.search(name)
	}
	// Many names may lead to one file, which is kept once, under its hash.
	var content []byte
	choice, _ := l.snapshot.Ask(fmt.Sprintf("font %q of %s", name, l.model), func() ([]byte, error) {
		m := l.search(name)
		content = m.face.from.data
		return fmt.Appendf(nil, "%x %d %t", sha256.Sum256(content), m.face.from.index, m.exact), nil
	})
	var (
		hash  string
		e     entry
		exact bool
	)
	if _, err := fmt.Sscan(string(choice), &hash, &e.index, &exact); err == nil {
		e.data, _ = l.snapshot.Ask("font file "+hash, func() ([]byte, error) { return content, nil })
	}
	if e.data == nil || e.load() == nil {
		return NewLibrary(nil).search(name) // the built-in font
	}
	return match{e.face, exact}
}
