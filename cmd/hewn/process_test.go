package main

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/hewn3d/hewn/cmd/internal/cli"
)

// releaseVariable makes the test binary be the program, of the version that the variable holds.
const releaseVariable = "HEWN_TEST_RELEASE"

func TestMain(m *testing.M) {
	cli.Release = os.Getenv(releaseVariable)
	if cli.Release != "" {
		main()
	}
	m.Run()
}

// process is a run of the program beside the test.
type process struct {
	t     *testing.T
	cmd   *exec.Cmd
	log   string // the file that both of its streams go to
	ended chan struct{}
}

// startProcess runs the program in an empty directory, with further variables, until the test ends.
func startProcess(t *testing.T, variables []string, args ...string) *process {
	t.Helper()
	program, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	p := &process{t, exec.CommandContext(ctx, program, args...), filepath.Join(t.TempDir(), "log"), make(chan struct{})}
	log, err := os.Create(p.log)
	if err != nil {
		t.Fatal(err)
	}
	defer log.Close()
	p.cmd.Dir, p.cmd.Stdout, p.cmd.Stderr = t.TempDir(), log, log
	p.cmd.Env = append(append(os.Environ(), releaseVariable+"=v1.0.0"), variables...)
	if err := p.cmd.Start(); err != nil {
		t.Fatal(err)
	}
	go func() {
		defer cancel()
		_ = p.cmd.Wait() // see ProcessState
		close(p.ended)
	}()
	t.Cleanup(p.kill)
	return p
}

func (p *process) output() string { return string(contentOf(p.t, p.log)) }

func (p *process) kill() {
	_ = p.cmd.Process.Kill() // it may have ended
	<-p.ended
}

// until waits for something to come about while the process runs.
func (p *process) until(what string, holds func() bool) {
	p.t.Helper()
	for !holds() {
		select {
		case <-p.ended:
			if !holds() {
				p.t.Fatalf("hewn %q has ended before %s: %s", p.cmd.Args[1:], what, p.output())
			}
		case <-time.After(5 * time.Millisecond):
		}
	}
}

func (p *process) untilItSays(words string) {
	p.t.Helper()
	p.until("saying "+words, func() bool { return strings.Contains(p.output(), words) })
}

// ends waits for the end, and checks the exit status and that the output has some words.
func (p *process) ends(status int, words ...string) {
	p.t.Helper()
	<-p.ended
	if got := p.cmd.ProcessState.ExitCode(); got != status {
		p.t.Fatalf("hewn %q ends with status %d: %s", p.cmd.Args[1:], got, p.output())
	}
	for _, word := range words {
		p.untilItSays(word)
	}
}
