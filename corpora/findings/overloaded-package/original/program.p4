#include <core.p4>

package Top();
package Top(bool flag);
Top() main;
