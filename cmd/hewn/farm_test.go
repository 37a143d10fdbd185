package main

import (
	"bytes"
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"math/big"
	"net"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hewn3d/hewn/farm"
	"github.com/hewn3d/hewn/internal/renderjob"
)

const testToken = "open-sesame"

// testFarm is a server's process on loopback, and a way to start others.
type testFarm struct {
	t          *testing.T
	url, store string
	server     *process
}

func startFarm(t *testing.T, flags ...string) *testFarm {
	t.Parallel()
	f := &testFarm{t: t, store: t.TempDir()}
	f.serve("127.0.0.1:0", flags...)
	return f
}

func (f *testFarm) start(variables []string, args ...string) *process {
	p := startProcess(f.t, append([]string{tokenVariable + "=" + testToken}, variables...), args...)
	f.t.Cleanup(func() {
		p.kill()
		if strings.Contains(p.output(), "sesame") {
			f.t.Errorf("a token shows in %s", p.output())
		}
	})
	return p
}

func (f *testFarm) serve(listen string, flags ...string) {
	f.server = f.start(nil, append([]string{"farm", "serve", "--listen", listen, "--store", f.store, "--lease", "1s"}, flags...)...)
	f.server.untilItSays("listening on")
	f.url = regexp.MustCompile(`listening on (\S+)`).FindStringSubmatch(f.server.output())[1]
}

func (f *testFarm) work(flags ...string) *process {
	return f.start(nil, append([]string{"farm", "work", f.url, "--threads", "1"}, flags...)...)
}

// farmJob is a render that has been done locally, to be done again into another directory.
type farmJob struct {
	args          []string
	local, spread string
}

func newFarmJob(t *testing.T, output, flags string) farmJob {
	job := farmJob{append([]string{"render", tempFile(t, "ball.yaml", ballScene)}, strings.Fields(flags)...), t.TempDir(), t.TempDir()}
	requireDone(t, append(job.args, "-o", filepath.Join(job.local, output))...)
	job.args = append(job.args, "-o", filepath.Join(job.spread, output))
	return job
}

func (f *testFarm) submit(job farmJob, flags ...string) *process {
	return f.start(nil, slices.Concat(job.args, []string{"--farm", f.url}, flags)...)
}

// untilFrames waits for a client to have written some frames.
func (job farmJob) untilFrames(client *process, n int) {
	client.until("writing frames", func() bool { return len(filesIn(client.t, job.spread)) >= n })
}

const (
	longStill     = "--size 128x128 --mode path --spp 128"
	longAnimation = "--size 48x32 --mode path --spp 16 --frames 64"
)

func TestFarmSurvivesAKilledWorker(t *testing.T) {
	f := startFarm(t)
	job := newFarmJob(t, "a.png", longStill)
	client := f.submit(job)
	client.untilItSays("waiting for workers")
	doomed := f.work()
	doomed.untilItSays("loading") // so it holds a task
	doomed.kill()
	f.work()
	f.work()
	client.ends(exitDone)
	requireSameFiles(t, job.spread, job.local)
	if left, _ := filepath.Glob(filepath.Join(f.store, "jetstream", "*", "streams", "[^.]*")); len(left) != 1 {
		t.Errorf("the store should hold the queue alone, not %q", left)
	}
}

func TestFarmSurvivesARestartedServer(t *testing.T) {
	f := startFarm(t)
	job := newFarmJob(t, "a.pfm", longAnimation)
	worker, client := f.work(), f.submit(job)
	job.untilFrames(client, 3)
	f.server.kill()
	worker.untilItSays("lost the server")
	f.serve(strings.TrimPrefix(f.url, "nats://"))
	client.ends(exitDone, "the server is back")
	requireSameFiles(t, job.spread, job.local)
}

func TestFarmResumesAfterAllHaveBeenKilled(t *testing.T) {
	f := startFarm(t)
	job := newFarmJob(t, "a.png", longAnimation)
	worker, client := f.work(), f.submit(job)
	job.untilFrames(client, 3)
	client.kill()
	worker.kill()
	f.server.kill()
	finished := filesIn(t, job.spread)
	for name := range finished {
		os.Remove(filepath.Join(job.spread, name))
	}
	f.serve("127.0.0.1:0")
	client = f.submit(job)
	job.untilFrames(client, len(finished)) // without any worker
	if runtime.GOOS != "windows" {
		_ = client.cmd.Process.Signal(os.Interrupt)
		client.ends(exitFailed, "run the same command")
		client = f.submit(job)
	}
	f.work()
	client.ends(exitDone, "resuming")
	requireSameFiles(t, job.spread, job.local)
}

func TestFarmTurnsAwayStrangers(t *testing.T) {
	f := startFarm(t)
	client := []string{"render", tempFile(t, "ball.yaml", ballScene), "--farm"}
	for _, args := range [][]string{client, {"farm", "work"}} {
		f.start([]string{tokenVariable + "=shut-sesame"}, append(args, f.url)...).ends(exitFailed, "token", tokenVariable)
		f.start([]string{tokenVariable + "="}, append(args, f.url)...).ends(exitFailed, "token")
		f.start(nil, append(args, strings.Replace(f.url, "//", "//"+testToken+"@", 1))...).ends(exitUsage, "process lists")
		f.start([]string{releaseVariable + "=v2.0.0"}, append(args, f.url)...).ends(exitFailed, "versions differ", "v1.0.0", "v2.0.0")
	}
}

func TestFarmEndsAJobWithItsTasksError(t *testing.T) {
	f := startFarm(t)
	// The bundle lacks the scene, which the worker could find on the disk if it looked.
	batch, err := renderjob.Spec{Input: tempFile(t, "ball.yaml", ballScene)}.Divide(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	bundle := batch.Bundle[:bytes.IndexByte(batch.Bundle, '\n')+1]
	worker := f.work()
	job := farm.Job{Bundle: bundle, Tasks: 1, Receive: func(int, []byte) error { return nil }}
	err = farm.Run(t.Context(), f.url, job, farm.Options{Token: testToken, Version: "v1.0.0"})
	if err == nil || !strings.Contains(err.Error(), "ball.yaml: no such file") {
		t.Errorf("the error is %v", err)
	}
	f.submit(newFarmJob(t, "a.png", "--size 8x8")).ends(exitDone) // the worker goes on
	if runtime.GOOS != "windows" {
		for _, p := range []*process{worker, f.server} {
			_ = p.cmd.Process.Signal(os.Interrupt)
			p.ends(exitDone)
		}
	}
}

// selfSigned returns the flags for a new certificate of loopback that is its own authority.
func selfSigned(t *testing.T) (identity, authority []string) {
	public, private, _ := ed25519.GenerateKey(rand.Reader)
	template := &x509.Certificate{
		SerialNumber: big.NewInt(1), NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)},
		IsCA: true, BasicConstraintsValid: true,
	}
	certificate, err := x509.CreateCertificate(rand.Reader, template, template, public, private)
	if err != nil {
		t.Fatal(err)
	}
	key, _ := x509.MarshalPKCS8PrivateKey(private)
	file := func(kind string, content []byte) string {
		return tempFile(t, "a.pem", string(pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: content})))
	}
	name := file("CERTIFICATE", certificate)
	return []string{"--tls-cert", name, "--tls-key", file("PRIVATE KEY", key)}, []string{"--tls-ca", name}
}

func TestFarmOverTLS(t *testing.T) {
	identity, authority := selfSigned(t)
	both := slices.Concat(identity, authority)
	f := startFarm(t, both...)
	job := newFarmJob(t, "a.gif", "--size 16x12 --spp 1 --turntable")
	f.work(both...)
	f.submit(job, both...).ends(exitDone)
	requireSameFiles(t, job.spread, job.local)
	f.work(identity...).ends(exitFailed, "certificate")
	f.work(authority...).ends(exitFailed)
}
