/* The C interface through which a plugin offers its types and functions to a spec. The rules of abi.h hold here too.
 * WhittleSuite::extension gives a WhittleBindings for the name WHITTLE_BINDINGS_NAME. */
#ifndef WHITTLE_SPEC_ABI_H
#define WHITTLE_SPEC_ABI_H

#include "abi.h"

#ifdef __cplusplus
extern "C" {
#endif

#define WHITTLE_BINDINGS_NAME "whittle.bindings/1"

enum {
    WHITTLE_SHAPE_NOTHING = 1,
    WHITTLE_SHAPE_BOOL,
    WHITTLE_SHAPE_INT,
    WHITTLE_SHAPE_FLOAT,
    WHITTLE_SHAPE_STRING,
    WHITTLE_SHAPE_LIST,
    WHITTLE_SHAPE_OPTIONAL,
    WHITTLE_SHAPE_OBJECT
};

/* The type of a parameter or result. A registered type has one OBJECT shape, whose address identifies it. */
typedef struct WhittleShape {
    uint32_t kind;
    /* The range of an INT. */
    int64_t min;
    int64_t max;
    /* The type of the elements of a LIST or OPTIONAL. */
    const struct WhittleShape* element;
} WhittleShape;

/* A value is a sequence of cells, read by its shape. BOOL and INT use `integer`. A LIST or OPTIONAL has its count
 * there, and its elements follow. NOTHING has no cell. */
typedef struct WhittleCell {
    int64_t integer;
    double real;
    WhittleText text;
    void* object;
} WhittleCell;

typedef struct WhittleCall {
    size_t size;
    /* Only `fail` may be used. */
    const WhittleHost* host;
    /* The cells of each argument in turn. The host still owns the objects in them. */
    const WhittleCell* arguments;
    void* self;
    /* Takes the next cell of the result. The host becomes the owner of an object in it. */
    void (*put)(void* self, const WhittleCell* cell);
} WhittleCall;

/* The roles of a binding. All except FUNCTION belong to a type.
 * Of those, all except CREATE take the object as their first parameter. */
enum {
    WHITTLE_BINDING_CREATE,
    WHITTLE_BINDING_COPY,
    WHITTLE_BINDING_EQUAL,
    WHITTLE_BINDING_GET,
    WHITTLE_BINDING_SET,
    WHITTLE_BINDING_METHOD,
    WHITTLE_BINDING_FUNCTION
};

typedef struct WhittleBinding {
    size_t size;
    uint32_t role;
    const WhittleShape* owner;
    WhittleText name;
    const WhittleShape* const* parameters;
    size_t parameterCount;
    /* Bit i is set when the call may change the object given as parameter i. */
    uint64_t changes;
    const WhittleShape* result;
    void* self;
    /* Returns WHITTLE_OK or WHITTLE_FAILED. */
    int (*call)(void* self, const WhittleCall* call);
} WhittleBinding;

typedef struct WhittleBoundType {
    size_t size;
    WhittleText name;
    const WhittleShape* shape;
    void (*destroy)(void* object);
} WhittleBoundType;

typedef struct WhittleBindings {
    size_t size;
    const WhittleBoundType* const* types;
    size_t typeCount;
    const WhittleBinding* const* bindings;
    size_t bindingCount;
} WhittleBindings;

#ifdef __cplusplus
}
#endif

#endif
