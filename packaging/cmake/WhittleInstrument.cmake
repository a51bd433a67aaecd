# Sets `compile` and `link` to the options of one kind of instrumentation, for a compiler of the family GNU or Clang.
# `whittle flags` prints these too.
function(_whittle_instrument_options kind family compile link)
    set(options -g -fno-optimize-sibling-calls)
    if(kind STREQUAL COVERAGE)
        set(wrapped memcmp bcmp strcmp strncmp strcasecmp strncasecmp strstr memmem)
        # The compiler must leave the comparisons of texts as calls.
        list(TRANSFORM wrapped PREPEND -fno-builtin- OUTPUT_VARIABLE calls)
        list(APPEND options ${calls})
        set(needed whittleCoverageTable whittleStringHooks)
        if(family STREQUAL GNU)
            list(APPEND options -fsanitize-coverage=trace-pc,trace-cmp -fno-ipa-icf -fno-optimize-strlen
                                --param=builtin-string-cmp-inline-length=0)
        else()
            # These go past clang's driver, which would link a sanitizer's runtime for them.
            foreach(option type=3 trace-pc trace-cmp no-prune)
                list(APPEND options "SHELL:-Xclang -fsanitize-coverage-${option}")
            endforeach()
        endif()
    elseif(kind STREQUAL THREADS)
        set(wrapped pthread_mutex_unlock pthread_rwlock_unlock pthread_spin_lock pthread_spin_trylock pthread_spin_unlock
            pthread_cond_wait pthread_cond_timedwait pthread_cond_clockwait pthread_cond_signal pthread_cond_broadcast
            sem_wait sem_trywait sem_timedwait sem_clockwait sem_post pthread_create pthread_join pthread_once
            sched_yield nanosleep usleep time syscall __cxa_guard_acquire __cxa_guard_release __cxa_guard_abort
            _ZNSt6thread15_M_start_threadESt10unique_ptrINS_6_StateESt14default_deleteIS1_EEPFvvE _ZNSt6thread4joinEv
            _ZNSt18condition_variable4waitERSt11unique_lockISt5mutexE _ZNSt18condition_variable10notify_oneEv
            _ZNSt18condition_variable10notify_allEv)
        foreach(way "" try timed clock)
            list(APPEND wrapped pthread_mutex_${way}lock pthread_rwlock_${way}rdlock pthread_rwlock_${way}wrlock)
        endforeach()
        set(future _ZNSt28__atomic_futex_unsigned_base)
        set(timed EPjjbNSt6chrono8durationIlSt5ratioILl1ELl1EEEENS2_IlS3_ILl1ELl1000000000EEEE)
        list(APPEND wrapped ${future}19_M_futex_wait_until${timed} ${future}26_M_futex_wait_until_steady${timed}
                            ${future}19_M_futex_notify_allEPj)
        set(needed whittleThreadTable)
        # The code is compiled for ThreadSanitizer. The option goes past the driver, which would link its runtime.
        if(family STREQUAL GNU)
            list(APPEND options -Wp,-fsanitize=thread -U__SANITIZE_THREAD__ -Wno-tsan
                                --param=tsan-instrument-func-entry-exit=0)
        else()
            list(APPEND options "SHELL:-Xclang -fsanitize=thread" "SHELL:-mllvm -tsan-instrument-func-entry-exit=0"
                                "SHELL:-mllvm -tsan-instrument-read-before-write")
        endif()
    else()
        message(FATAL_ERROR "whittle_instrument: expected COVERAGE or THREADS, not '${kind}'")
    endif()
    list(TRANSFORM wrapped PREPEND --wrap=)
    list(TRANSFORM needed PREPEND --undefined=)
    string(JOIN , linkerWords ${needed} ${wrapped})
    set(${compile} ${options} PARENT_SCOPE)
    set(${link} -Wl,${linkerWords} PARENT_SCOPE)
endfunction()

# whittle_instrument(target COVERAGE|THREADS...) instruments a plugin, a program or a library.
function(whittle_instrument target)
    if(NOT ARGN)
        message(FATAL_ERROR "whittle_instrument: expected COVERAGE or THREADS after the target")
    endif()
    get_target_property(type ${target} TYPE)
    # The hooks go into whatever the code is linked into.
    set(prefix "")
    if(type MATCHES "^(STATIC|OBJECT)_LIBRARY$")
        set(prefix INTERFACE_)
    endif()
    foreach(kind ${ARGN})
        set(family Clang)
        if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
            set(family GNU)
        endif()
        _whittle_instrument_options(${kind} ${family} compile link)
        target_compile_options(${target} PRIVATE ${compile})
        set_property(TARGET ${target} APPEND PROPERTY ${prefix}LINK_OPTIONS ${link})
    endforeach()
    set_property(TARGET ${target} APPEND PROPERTY ${prefix}LINK_LIBRARIES whittle::hooks)
endfunction()
