package scad

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/hewn3d/hewn/internal/customizer"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/scad/internal/source"
)

// choose runs the model until it has a run that stands, and tells the caller what that one has to say.
func (r *reading) choose() *attempt {
	a := r.chooseLanguage(r.options.Preview)
	switch {
	case a.err != nil || !a.empty || !a.readsPreview || a.preview:
	case !r.options.PreviewIfEmpty:
		a.note(nil, func(string) string {
			return `the model makes nothing, and may show itself only under -D '$preview=true'`
		})
	default:
		if shown := r.chooseLanguage(true); shown.err == nil && !shown.empty {
			a = shown
			a.note(nil, func(string) string { return "the model makes nothing unless $preview is true, so it is shown that way" })
		}
	}
	if a.used != nil {
		customizer.RunOf(r.ctx).Cache.Add(r.top.Name, a.used, a.err == nil)
	}
	a.flush()
	for _, note := range a.notes {
		r.top.Warn(note)
	}
	return a
}

// chooseLanguage returns the run by the version that was asked for, or that suits the model.
func (r *reading) chooseLanguage(preview bool) *attempt {
	old := r.attempt(cmp.Or(r.options.Language, Language2021), preview)
	if r.options.Language != Auto || !old.dialect.Doubted || r.ctx.Err() != nil {
		return old
	}
	flaw := old.flaw()
	if flaw != nil {
		later := r.attempt(Language2025, preview)
		if later.betters(old) {
			later.note(flaw, func(cause string) string { return cause + "; the model runs as OpenSCAD 2025 (--language 2025)" })
			return later
		}
		old.readsPreview = old.readsPreview || later.readsPreview
		if later.err != nil && old.err == nil {
			old.note(later.err, func(cause string) string {
				return "the model runs as OpenSCAD 2021.01, since with --language 2025: " + cause
			})
			return old
		}
	}
	if old.err == nil && old.dialect.Parted != nil {
		old.note(old.dialect.Parted, func(how string) string {
			return "the model runs as OpenSCAD 2021.01, but 2025 " + how + "; choose with --language 2021 or 2025"
		})
	}
	return old
}

var errNothingMade = errors.New("as 2021.01 nothing is made")

// flaw returns why a run by the rules of 2021.01 is not sound, or nil. A limit or an empty result that has
// nothing to do with those rules is not worth reaching twice.
func (a *attempt) flaw() error {
	switch {
	case a.dialect.Lacked != nil:
		return a.dialect.Lacked
	case input.IsFatal(a.err) && a.dialect.Parted == nil:
		return nil
	case a.err != nil:
		return a.err
	case a.empty && a.dialect.Parted != nil:
		return errNothingMade
	}
	return nil
}

// betters tells whether a run as 2025 is to take the place of a flawed one. Of two that fail, the one that
// comes further has the error that the author can mend.
func (a *attempt) betters(old *attempt) bool {
	switch {
	case a.err != nil:
		return a.ctx.Err() != nil || old.err != nil && a.err.Error() != old.err.Error() && (a.steps >= old.steps || old.dialect.Lacked != nil)
	case a.empty:
		return old.err != nil || old.empty && old.dialect.Lacked != nil
	}
	return true
}

// note adds a note about a fault or a place, which may be nil. word is given the first line of its cause.
func (a *attempt) note(about error, word func(cause string) string) {
	a.notes = append(a.notes, source.Restate(about, a.top.Name, func(cause error) error {
		line, _, _ := strings.Cut(fmt.Sprint(cause), "\n")
		return note(word(line))
	}))
}

// note is an error that matches ErrNote.
type note string

func (n note) Error() string      { return string(n) }
func (note) Is(target error) bool { return target == ErrNote }
