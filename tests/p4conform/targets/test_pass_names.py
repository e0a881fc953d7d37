from p4conform.targets.pass_names import credited, of_back_end, pass_around, read_log


def test_a_step_is_credited_to_the_pass_around_it_unless_that_only_repeats():
    dumps = [
        "P4::PassRepeated_0_ConstantFolding",
        "FrontEnd_27_PassRepeated",
        "P4::PassRepeated_1_DoSimplifyDefUse",
        "FrontEnd_42_SimplifyDefUse",
    ]
    assert credited(dumps) == [*dumps[:2], dumps[3], dumps[3]]


def test_what_follows_the_mid_end_is_the_back_ends():
    ended = ["MidEnd_44_MidEndLast", "MidEnd_45_EvaluatorPass", "P4::PassManager_6_PassRepeated"]
    assert of_back_end(ended) == 2
    assert of_back_end(["FrontEnd_59_UniqueNames", "P4::PassRepeated_0_TypeChecking"]) == 2


def test_the_log_names_the_pass_around_a_step_that_never_ends():
    log = read_log(
        "FrontEnd invoking P4::InlineFunctions\n"
        "  InlineFunctions invoking P4::PassRepeated\n"
        "    PassRepeated invoking Inliner\n"
    )
    assert pass_around("Inliner", log) == "InlineFunctions"
