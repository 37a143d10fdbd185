package scad_test

import (
	"errors"
	"runtime"
	"strings"
	"testing"

	"github.com/hewn3d/hewn/format"
	"github.com/hewn3d/hewn/scad"
)

// runSmall runs a model that may hold 384 MiB, the least that any may.
func runSmall(t *testing.T, text string, echo func(string)) error {
	r := format.NewReader(t.Context(), strings.NewReader(text), "a.scad", format.Options{Limits: format.Limits{Elements: 1 << 20}})
	_, err := scad.Read(t.Context(), r, scad.Options{Echo: echo})
	return err
}

func TestAModelIsNotBlamedForItsNeighbours(t *testing.T) {
	var neighbour []byte
	// It allocates 500 MB, and holds a few.
	err := runSmall(t, "v = [for (i = [1:50000]) i]; echo(); for (i = [1:625]) assert((v * i)[0] == i);", func(string) { neighbour = make([]byte, 500<<20) })
	runtime.KeepAlive(neighbour)
	if err != nil {
		t.Error(err)
	}
}

func TestAModelThatHoardsIsStopped(t *testing.T) {
	// It would hold 700 MB. Memory that a neighbour frees in the meantime is no credit to it.
	neighbour := make([]byte, 1<<30)
	err := runSmall(t, "s = str([for (i = [1:50000]) i]); e = echo() 0; x = [for (i = [1:2000]) str(s, i)];", func(string) { neighbour = nil })
	if !errors.Is(err, format.ErrLimit) || !strings.Contains(err.Error(), "403 MB") || neighbour != nil {
		t.Errorf("got %.200v", err)
	}
}
