target_sources(whittle-engine PRIVATE
    descent.cpp edits.cpp memory.cpp roles.cpp shrinker.cpp trials.cpp
    # One file a pass.
    balance_values.cpp delete_and_adjust.cpp
    delete_blocks.cpp delete_pairs.cpp delete_runs.cpp lower_each_value.cpp lower_equal_values.cpp merge_branches.cpp
    move_amounts.cpp renumber.cpp reorder_steps.cpp replace_commands.cpp repoint_references.cpp scan_values.cpp
    shift_values.cpp shorten_groups.cpp swap_values.cpp)
