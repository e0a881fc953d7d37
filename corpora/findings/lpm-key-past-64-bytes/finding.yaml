format: 1
key: 'bmv2 crash: lpm_trie.cpp Assertion failed died SIGABRT key_width_bytes <= 64'
title: An lpm table whose keys take more than 64 bytes aborts the switch
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the switch crashed: simple_switch: lpm_trie.cpp:143: bm::LPMTrie::LPMTrie(std::size_t): Assertion
    `key_width_bytes <= 64'' failed.'
  message: |-
    simple_switch: lpm_trie.cpp:143: bm::LPMTrie::LPMTrie(std::size_t): Assertion `key_width_bytes <= 64' failed.
    simple_switch died of SIGABRT
  packet:
    port: 0
    data: '03'
  allowed:
  - - port: 0
      data: '03'
  trace:
  - line 9   reject with error.PacketTooShort
  - line 17  table In.t misses on hdr.w.k = 0x**********************************************************************************************************************************
  - '         action NoAction'
  - '         sent to port 0'
  rules:
  - table.apply
  - table.miss
  - unspecified.invalid-header
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: None)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: The compiler finishes, so the back end or the switch is at fault.
notes: The compiler gives no warning, and no limit is documented. The keys of the table count together.
  See src/bm_sim/lpm_trie.cpp.
origin: generated
