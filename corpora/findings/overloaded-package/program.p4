package Top();
package Top(bool flag);
Top() main;
