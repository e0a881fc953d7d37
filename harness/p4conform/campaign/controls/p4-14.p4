parser start { return ingress; }
control ingress { }
