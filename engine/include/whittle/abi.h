/* The C interface between Whittle and a plugin. This header is its specification.
 *
 * No C++ type and no exception crosses it. A struct that starts with `size` may grow at its end in a later
 * release, and a reader uses only the members that `size` covers. WHITTLE_ABI_VERSION changes only if that is
 * not enough. Memory belongs to the side that made it; a pointer passed to a call is valid until it returns.
 *
 * The host refuses a plugin whose structs end before a member that it cannot do without. Those are `load` in
 * WhittlePlugin, `testCount` in WhittleSuite, `stop` in WhittleTest, and `name` in a command, invariant or label.
 * Later members count as zero when they are missing, except that a command's `weight` counts as 1.
 */
#ifndef WHITTLE_ABI_H
#define WHITTLE_ABI_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define WHITTLE_ABI_VERSION 1

/* Holds any bytes, with no terminator. */
typedef struct WhittleText {
    const char* data;
    size_t size;
} WhittleText;

typedef struct WhittlePlace {
    WhittleText file;
    uint32_t line;
} WhittlePlace;

/* ---- Showing values ---- */

enum {
    /* For `scalar`. REAL takes a double's bits, and REF the id of the step that made the result. */
    WHITTLE_VALUE_NULL,
    WHITTLE_VALUE_BOOL,
    WHITTLE_VALUE_SIGNED,
    WHITTLE_VALUE_UNSIGNED,
    WHITTLE_VALUE_REAL,
    WHITTLE_VALUE_REF,
    /* For `text`. A SYMBOL shows without quotes. OPAQUE says why there is no value. NAME precedes a field. */
    WHITTLE_VALUE_STRING,
    WHITTLE_VALUE_SYMBOL,
    WHITTLE_VALUE_OPAQUE,
    WHITTLE_VALUE_NAME,
    /* For `open`. A MAP holds key, value, key, value. */
    WHITTLE_VALUE_LIST,
    WHITTLE_VALUE_SET,
    WHITTLE_VALUE_TUPLE,
    WHITTLE_VALUE_MAP,
    WHITTLE_VALUE_RECORD
};

/* Receives one value. */
typedef struct WhittleWriter {
    void* self;
    void (*scalar)(void* self, uint32_t kind, uint64_t bits);
    void (*text)(void* self, uint32_t kind, WhittleText text);
    void (*open)(void* self, uint32_t kind);
    /* Call this before each element. It returns 0 when the writer is full, and the container must then be closed. */
    int (*more)(void* self);
    void (*close)(void* self);
} WhittleWriter;

/* An object inside a state, for the host to read from debug information. */
typedef struct WhittleObject {
    size_t size;
    const void* address;
    size_t byteCount;
    /* A function whose one parameter points to the object's type. It is never called: the host looks up its address. */
    void (*anchor)(void);
    /* May be empty in a call of `enterObject`. */
    WhittleText typeName;
} WhittleObject;

/* ---- Drawing values ----
 *
 * A generator makes exactly one node: a leaf, or a group of nodes between `open` and `close`. From the nodes
 * alone the host can invent a value, shrink it, write it to a file and read it back. A draw always returns a
 * value inside its constraints; when a stored value does not fit, the host remembers that by itself.
 */

enum { WHITTLE_INTEGER_SIGNED = 1, WHITTLE_INTEGER_BOOL = 2 };
enum { WHITTLE_REAL_NAN = 1, WHITTLE_REAL_INFINITY = 2, WHITTLE_REAL_SINGLE = 4 };
/* RAW: each character is one byte, not a code point in UTF-8. */
enum { WHITTLE_TEXT_RAW = 1 };

enum {
    WHITTLE_GROUP_LIST,     /* `min` to `max` nodes; call `more` before each */
    WHITTLE_GROUP_OPTIONAL, /* a list of 0 or 1, stored as null or the value */
    WHITTLE_GROUP_TUPLE,    /* as many nodes as the generator draws */
    WHITTLE_GROUP_RECORD,   /* a tuple with a call of `name` before each node */
    WHITTLE_GROUP_JOINED    /* a tuple of texts, stored as one string */
};

typedef struct WhittleCharRange {
    uint32_t first;
    uint32_t last;
} WhittleCharRange;

/* The ranges are ordered from the simplest characters to the least simple. */
typedef struct WhittleAlphabet {
    const WhittleCharRange* ranges;
    size_t count;
    uint32_t flags;
} WhittleAlphabet;

/* The values to pick from. There is at least one. */
typedef struct WhittlePool {
    void* self;
    size_t count;
    /* Set when the pool is the same in every state, so that a position is enough to remember a pick. */
    int fixed;
    void (*show)(void* self, size_t index, const WhittleWriter* out);
} WhittlePool;

typedef struct WhittleDraws {
    size_t size;
    void* self;
    uint64_t (*integer)(void* self, uint64_t min, uint64_t max, uint32_t flags);
    double (*real)(void* self, double min, double max, uint32_t flags);
    /* The text is valid until the next draw. */
    WhittleText (*text)(void* self, const WhittleAlphabet* alphabet, size_t minLength, size_t maxLength);
    size_t (*pick)(void* self, const WhittlePool* pool);
    /* Chooses an alternative and opens a group for its one node. `weights` may be null. */
    size_t (*option)(void* self, size_t count, const double* weights);
    void (*open)(void* self, uint32_t group, size_t min, size_t max);
    int (*more)(void* self);
    void (*name)(void* self, WhittleText name);
    void (*close)(void* self);
    /* Discards the last node. `attempt` counts the rejections in a row, from 1. Returns nonzero to draw it again.
     * `byFilter` is set when a user's filter refused the value, and clear for a duplicate in a set. */
    int (*reject)(void* self, uint32_t attempt, int byFilter);
    /* Tells the host that a filter accepted the last node. */
    void (*accept)(void* self);
} WhittleDraws;

/* ---- Running a case ---- */

enum { WHITTLE_OK, WHITTLE_BLOCKED, WHITTLE_FAILED };

/* Says whose code is running, so that a crash can be attributed to the test or to the SUT. */
enum {
    WHITTLE_PHASE_IDLE,
    WHITTLE_PHASE_STARTUP,
    WHITTLE_PHASE_MAKE_SUT,
    WHITTLE_PHASE_MAKE_MODEL,
    WHITTLE_PHASE_WEIGHT,
    WHITTLE_PHASE_PRECONDITION,
    WHITTLE_PHASE_GENERATOR,
    WHITTLE_PHASE_SUT,
    WHITTLE_PHASE_MODEL,
    WHITTLE_PHASE_POSTCONDITION,
    WHITTLE_PHASE_INVARIANT,
    WHITTLE_PHASE_LABEL,
    WHITTLE_PHASE_FINAL_CHECK,
    WHITTLE_PHASE_DESTROY,
    WHITTLE_PHASE_CLEANUP,
    WHITTLE_PHASE_SHOW,
    WHITTLE_PHASE_FIXTURE
};

typedef struct WhittleFault {
    size_t size;
    /* The name of the thrown type. It is empty for a failed check. */
    WhittleText exception;
    WhittleText message;
    /* The two sides of a failed comparison. They are empty for any other failure. */
    WhittleText expected;
    WhittleText actual;
    WhittlePlace place;
} WhittleFault;

/* Chooses which thread runs. Each call may suspend the caller. */
typedef struct WhittleScheduler {
    size_t size;
    void* self;
    void (*yield)(void* self);
    /* Returns WHITTLE_OK once another thread has called `released` with the same mutex. WHITTLE_FAILED is a
     * deadlock: unwind out of the call. */
    int (*wait)(void* self, const void* mutex);
    void (*released)(void* self, const void* mutex);
} WhittleScheduler;

/* Something that outlasts a run, such as a server. The host keeps a copy of this struct once `make` has succeeded. */
typedef struct WhittleFixture {
    size_t size;
    void* self;
    /* How long `make` may take, and `end`. */
    double seconds;
    /* Returns WHITTLE_OK or WHITTLE_FAILED. `job` counts from 1, and differs between workers that run at once. */
    int (*make)(void* self, uint32_t job);
    /* Called before each run. After a zero, the host calls `end`, and the plugin may make the fixture again. */
    int (*isAlive)(void* self);
    void (*end)(void* self);
} WhittleFixture;

/* For `hint`. EXPLORE takes a hash of the value, and MAXIMIZE a double's bits. */
enum { WHITTLE_HINT_EXPLORE, WHITTLE_HINT_MAXIMIZE };

/* The host changes `draws` and `result` between calls, so read them anew in each. */
typedef struct WhittleHost {
    size_t size;
    void* self;
    volatile uint32_t* phase;
    const WhittleDraws* draws;
    /* While tracing, a command that has a result writes it here. At other times it is null. */
    const WhittleWriter* result;
    /* Call once before returning WHITTLE_FAILED. */
    void (*fail)(void* self, const WhittleFault* fault);
    /* Labels the current run. */
    void (*label)(void* self, WhittleText name);
    /* Call as soon as a check fails, before unwinding, so that it counts even if nothing comes of the unwinding. Any
     * thread may call it until `destroy`, and so may a forked child, in which it does not return. It may be null. */
    void (*failCheck)(void* self, const WhittleFault* fault);
    /* Points to a flag that is set in a forked child, which must run no further callback. It may be null. */
    const volatile uint32_t* forked;
    /* These two serve `show` while it writes a model or a SUT. Both may be null.
     * `showObject` writes an object that the plugin cannot show, as the next value. */
    void (*showObject)(void* self, const WhittleObject* object);
    /* Call before opening the record of a struct, so that pointers to it can show as links. Returns nonzero if the
     * struct encloses itself. The host has then written a link in its place. */
    int (*enterObject)(void* self, const WhittleObject* object);
    /* Any thread may call these two, and both may be null.
     * `scratch` returns the path of the run's folder, or inside a fixture's `make` of that fixture's. The text is valid
     * as long as the folder, and empty if none can be made. */
    WhittleText (*scratch)(void* self);
    /* Calls the fixture's `make` outside the step's timeout, and returns what that returns. */
    int (*makeFixture)(void* self, const WhittleFixture* fixture);
    /* Tells a guided search of progress. `site` tells one use in the source from another. It may be null. */
    void (*hint)(void* self, uint32_t kind, uint64_t site, uint64_t value);
    /* Points to a flag that the plugin sets just while the user's own code runs a command or makes the SUT or the
     * model. Only then does the host follow branches, switch threads or inject faults. It may be null. */
    volatile uint32_t* calling;
    /* Points to a flag that is set if a fault has been injected in the latest step. It may be null. */
    const volatile uint32_t* faulted;
} WhittleHost;

/* `id` is stable while a case shrinks; `position` counts steps from 0 in this execution. */
typedef struct WhittleStep {
    uint32_t command;
    uint32_t id;
    uint32_t position;
} WhittleStep;

enum {
    WHITTLE_COMMAND_TWO_PHASE = 1,
    WHITTLE_COMMAND_READS_SUT = 2, /* in a precondition, generator or weight */
    WHITTLE_COMMAND_VARYING_WEIGHT = 4,
    WHITTLE_COMMAND_MAKES_REF = 8,
    WHITTLE_COMMAND_CHECKED = 16, /* has `expect` or `post` */
    WHITTLE_COMMAND_HAS_POST = 32,
    WHITTLE_COMMAND_SEQUENTIAL = 64,     /* never runs in a branch */
    WHITTLE_COMMAND_NEEDS_RESULT = 128,  /* the model cannot move until the command has run */
    WHITTLE_COMMAND_READS_STATE = 256,   /* in a precondition or generator */
    WHITTLE_COMMAND_CHOOSES_FAULTS = 512 /* it gets its own `faults`, and no others */
};

/* The kinds of faults to inject, as bits. */
enum { WHITTLE_FAULTS_ALLOCATION = 1, WHITTLE_FAULTS_IO = 2 };

typedef struct WhittleCommand {
    size_t size;
    WhittleText name;
    const WhittleText* arguments;
    size_t argumentCount;
    double weight;
    uint32_t flags;
    WhittlePlace place;
    WhittleText code;
    /* The only branch in which it may run, from 1. With 0 it may run in any. */
    uint32_t thread;
    uint32_t faults;
} WhittleCommand;

typedef struct WhittleInvariant {
    size_t size;
    WhittleText name;
    WhittleText code;
} WhittleInvariant;

typedef struct WhittleLabel {
    size_t size;
    WhittleText name;
    /* Set when `inState` can test for it; other labels come through the host's `label`. */
    int ofStates;
    /* The share of runs that must have it, from 0 to 1. */
    double required;
} WhittleLabel;

enum {
    WHITTLE_TEST_HAS_MODEL = 1,
    WHITTLE_TEST_HAS_FINAL_CHECK = 2,
    WHITTLE_TEST_MODEL_NEEDS_SUT = 4,
    WHITTLE_TEST_COPIES_MODEL = 8,
    WHITTLE_TEST_COMPARES_MODELS = 16,
    /* Every case is each command once, in order, and only the values vary: a property. */
    WHITTLE_TEST_SCRIPTED = 32,
    WHITTLE_TEST_VERBOSE = 64,
    WHITTLE_TEST_CHECKS_LEAKS = 128,
    /* Its code may call the host's `hint`. */
    WHITTLE_TEST_MAY_HINT = 256,
    /* It sets the host's `calling`, and knows what to do after a fault. */
    WHITTLE_TEST_MARKS_CALLS = 512
};

/* The modes of `start`. MODEL_ONLY makes no SUT and runs no hook, and `execute` then only advances the model. */
enum { WHITTLE_START_WHOLE, WHITTLE_START_MODEL_ONLY };

/* What `show` writes. GIVEN and ARGUMENTS are tuples. ARGUMENTS and DESCRIPTION refer to the prepared command.
 * The last two pass the whole model or SUT to the host's `showObject`. */
enum {
    WHITTLE_SHOW_MODEL,
    WHITTLE_SHOW_SUT,
    WHITTLE_SHOW_GIVEN,
    WHITTLE_SHOW_ARGUMENTS,
    WHITTLE_SHOW_DESCRIPTION,
    WHITTLE_SHOW_MODEL_MEMBERS,
    WHITTLE_SHOW_SUT_MEMBERS
};

/* What a concurrent case needs beyond a sequential one. A call is a step with its own arguments and result. */
typedef struct WhittleConcurrency {
    size_t size;
    /* Returns a copy of the model. If the copy throws, reports to the host and returns null. */
    void* (*saveModel)(void* instance);
    int (*loadModel)(void* instance, const void* saved);
    int (*sameModel)(void* instance, const void* saved);
    void (*dropModel)(void* instance, void* saved);
    /* Keeps the prepared command as a call, until `stop`. On failure, reports to the host and returns null. */
    void* (*keepCall)(void* instance, const WhittleStep* step);
    /* Runs `exec` alone, on any thread, and reports to that thread's `host`. `scheduler` may be null. */
    int (*execCall)(void* call, const WhittleHost* host, const WhittleScheduler* scheduler);
    /* Runs `expect` on the call's result. On a mismatch returns WHITTLE_FAILED, and reports it if `explain`. */
    int (*checkCall)(void* call, int explain);
    /* Runs `next`. */
    int (*advanceCall)(void* call);
} WhittleConcurrency;

/* A case is: draw, start, then prepare and execute for each step, finish, stop. `stop` follows every `start`.
 * Functions that return int give WHITTLE_OK, WHITTLE_BLOCKED or WHITTLE_FAILED. */
typedef struct WhittleTest {
    size_t size;
    void* self;
    WhittleText name;
    uint32_t flags;
    const WhittleText* givens;
    size_t givenCount;
    const WhittleCommand* const* commands;
    size_t commandCount;
    const WhittleInvariant* const* invariants;
    size_t invariantCount;
    const WhittleLabel* const* labels;
    size_t labelCount;
    /* The test's own settings. Each is empty or negative if the test does not set it. */
    WhittleText seed;
    int64_t runs;
    int64_t minCommands;
    int64_t maxCommands;
    /* C++ source for an exported test that runs without Whittle. */
    WhittleText includesCode;
    WhittleText setupCode;
    WhittleText finalCheckCode;

    /* Makes an instance, which runs one case after another. On failure it returns null, and may first report the
     * cause to the host. */
    void* (*create)(void* self, const WhittleHost* host);
    void (*destroy)(void* instance);
    /* Draws one node for each given. */
    int (*draw)(void* instance);
    int (*start)(void* instance, uint32_t mode);
    int (*weigh)(void* instance, uint32_t command, double* weight);
    /* Checks the preconditions and draws one node for each argument. Changes neither model nor SUT. */
    int (*prepare)(void* instance, uint32_t command);
    /* Returns WHITTLE_BLOCKED if a fault has left the state unknown. The case then ends, with no further check. */
    int (*execute)(void* instance, const WhittleStep* step);
    int (*checkInvariant)(void* instance, uint32_t invariant);
    /* Returns WHITTLE_OK if the state has the label, and WHITTLE_BLOCKED if not. */
    int (*inState)(void* instance, uint32_t label);
    int (*finish)(void* instance);
    int (*stop)(void* instance);
    /* Writes nothing when there is nothing to show. */
    void (*show)(void* instance, uint32_t what, uint32_t command, const WhittleWriter* out);
    /* May be null. A table that ends before `advanceCall` counts as null. */
    const WhittleConcurrency* concurrency;
    /* The faults that its two-phase commands get, beside those that the user asks for. */
    uint32_t faults;
} WhittleTest;

typedef struct WhittleSuite {
    size_t size;
    /* Describes a mistake in a definition. Unless it is empty, the suite cannot be used. */
    WhittleText error;
    const WhittleTest* const* tests;
    size_t testCount;
    void* self;
    /* Returns the further interface that has this name, or null if there is none. */
    const void* (*extension)(void* self, WhittleText name);
} WhittleSuite;

/* A plugin exports one of these as `whittlePlugin`. A plugin or a program may instead have one at the start of an ELF
 * section of this name. The host then calls `load` after the static constructors, in place of a program's `main`. */
#define WHITTLE_TESTS_SECTION "whittle_tests"

typedef struct WhittlePlugin {
    uint32_t version;
    uint32_t size;
    /* Returns a suite that lives as long as the process, or null on failure. */
    const WhittleSuite* (*load)(void);
} WhittlePlugin;

#ifdef __cplusplus
}
#endif

#endif
